using DemDecoding.Models;

namespace DemDecoding.Graphs;

/// <summary>A Tanner graph, in the forms that the stages read. Immutable, and shared between threads.</summary>
/// <param name="checks">The checks that each column flips; at least one.</param>
/// <param name="signatures">The <see cref="LogicalSignatures"/> of the columns.</param>
internal sealed class Graph(SparseBinaryMatrix checks, ulong[] signatures)
{
    public SparseBinaryMatrix Checks => checks;

    public ulong[] Signatures => signatures;

    /// <summary>The columns at each check.</summary>
    public SparseBinaryMatrix Rows { get; } = checks.Transpose();

    public PackedColumns Packed { get; } = new(checks, signatures);

    public int CheckCount => checks.RowCount;

    public int ColumnCount => checks.ColumnCount;

    /// <summary>
    /// The loops of length four through a column: one for each check beyond the first that it shares with another. It
    /// is the mean over a few hundred columns.
    /// </summary>
    public double ShortLoops()
    {
        var (met, loops, count) = (new Marks(ColumnCount), 0L, 0);
        for (int column = 0; column < ColumnCount; column += ColumnCount / 256 + 1, count++)
        {
            met.Clear();
            foreach (int check in checks.Column(column))
            {
                foreach (int other in Rows.Column(check))
                    loops += other == column || met.Add(other) ? 0 : 1;
            }
        }

        return (double)loops / Math.Max(count, 1);
    }

    /// <summary>The class of a correction, or how a cycle changes it.</summary>
    public ulong Signature(ReadOnlySpan<int> columns)
    {
        ulong signature = 0;
        foreach (int column in columns)
            signature ^= signatures[column];
        return signature;
    }
}
