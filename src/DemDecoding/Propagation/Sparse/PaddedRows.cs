using static DemDecoding.Propagation.CheckRule;

namespace DemDecoding.Propagation;

/// <summary>
/// The columns at each check, padded to whole vectors with columns past the last, and what the checks say while they
/// are idle. Immutable, and shared between threads.
/// </summary>
internal sealed class PaddedRows
{
    /// <param name="rows">The columns at each check.</param>
    /// <param name="priors">The prior of each column, as a <see cref="Weight"/>.</param>
    /// <param name="alpha">What messages are divided by.</param>
    public PaddedRows(SparseBinaryMatrix rows, int[] priors, double alpha)
    {
        Starts = new int[rows.ColumnCount + 1];
        for (int check = 0; check < rows.ColumnCount; check++)
        {
            int length = Math.Max(rows.Column(check).Length + Lanes - 1, Lanes) / Lanes * Lanes;
            (Starts[check + 1], Longest) = (Starts[check] + length, Math.Max(Longest, length));
        }

        (Columns, QuietMessages, QuietSums) = (new int[Starts[^1]], new int[rows.ColumnCount], new int[rows.RowCount]);
        OverAlpha = (int)(Unity / alpha);
        for (int check = 0; check < rows.ColumnCount; check++)
        {
            var columns = rows.Column(check);
            columns.CopyTo(Columns.AsSpan(Starts[check]));
            for (int edge = Starts[check] + columns.Length; edge < Starts[check + 1]; edge++)
                Columns[edge] = rows.RowCount + edge % Lanes;

            float odds = 0;
            foreach (int column in columns)
                odds = Weight.OddsOfEither(odds, Weight.ToOdds(priors[column]));
            QuietMessages[check] = Math.Clamp(Weight.OfOdds(odds), 0, LargestMessage);
            foreach (int column in columns)
                QuietSums[column] += QuietMessages[check] * OverAlpha / Unity;
        }
    }

    public int[] Starts { get; }

    public int[] Columns { get; }

    public int Longest { get; }

    public int OverAlpha { get; }

    /// <summary>What each check tells a column while it is idle: how unlikely another is to cancel it.</summary>
    public int[] QuietMessages { get; }

    /// <summary>What those messages add to each column's prior.</summary>
    public int[] QuietSums { get; }
}
