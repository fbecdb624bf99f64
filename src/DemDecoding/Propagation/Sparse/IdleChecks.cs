using DemDecoding.Graphs;

namespace DemDecoding.Propagation;

/// <summary>A graph's checks, and what they say while they are idle. Immutable, and shared between threads.</summary>
internal sealed class IdleChecks
{
    /// <remarks>The priors are <see cref="Weight"/>s, and messages are divided by alpha.</remarks>
    public IdleChecks(Graph graph, int[] priors, double alpha)
    {
        (Sums, Gain) = (new int[priors.Length], (int)(CheckRule.Unity / alpha));
        var rows = new StencilBuilder<int>(graph.CheckCount);
        for (int check = 0; check < graph.CheckCount; check++)
        {
            var row = graph.Rows.Column(check);
            float odds = 0;
            foreach (int column in row)
                odds = Weight.OddsOfEither(odds, Weight.ToOdds(priors[column]));
            int message = Math.Clamp(Weight.OfOdds(odds), 0, CheckRule.LargestMessage);
            foreach (int column in row)
                Sums[column] += message * Gain / CheckRule.Unity;
            rows.Add(message);
            for (int at = 0; at < PaddedRows.Padded(row.Length); at++, EdgeCount++)
                rows.Add(at < row.Length ? row[at] - row[0] : Placement.Beyond);
            rows.Close(origin: row.IsEmpty ? 0 : row[0]);
        }

        Rows = new(rows);
    }

    /// <summary>Each check's message, which is how unlikely a column is to be cancelled, and then its row.</summary>
    public Stencils<int> Rows { get; }

    public int EdgeCount { get; }

    /// <summary>The factor on a message that enters a belief: 1 / alpha.</summary>
    public int Gain { get; }

    /// <summary>What the idle messages add to each column's prior.</summary>
    public int[] Sums { get; }
}
