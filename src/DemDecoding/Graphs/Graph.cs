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

    /// <summary>The class of a correction, or how a cycle changes it.</summary>
    public ulong Signature(ReadOnlySpan<int> columns)
    {
        ulong signature = 0;
        foreach (int column in columns)
            signature ^= signatures[column];
        return signature;
    }
}
