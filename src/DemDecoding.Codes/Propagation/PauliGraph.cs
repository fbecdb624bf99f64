using System.Runtime.CompilerServices;

namespace DemDecoding.Codes.Propagation;

/// <summary>
/// The Tanner graph of a code. Edges are numbered check by check. A check hears only whether the error on a qubit
/// commutes with its own Pauli there, so a qubit's edges are grouped by that Pauli.
/// </summary>
internal sealed class PauliGraph
{
    private readonly int[] edges, groupStarts;

    public PauliGraph(StabilizerCode code)
    {
        List<int> starts = [0], checks = [], groups = [];
        for (int check = 0; check < code.CheckCount; check++)
        {
            foreach (var (qubit, pauli) in Paulis.Factors(code.CheckOperators.Column(check), code.QubitCount))
            {
                checks.Add(check);
                groups.Add(3 * qubit + pauli - 1);
            }

            starts.Add(checks.Count);
        }

        (QubitCount, CheckStarts, CheckOfEdge) = (code.QubitCount, [.. starts], [.. checks]);
        var byGroup =
            SparseBinaryMatrix.FromColumns(3 * QubitCount, groups.Select(group => new[] { group })).Transpose();
        (edges, groupStarts) = (byGroup.RowIndices, byGroup.ColumnStarts);
    }

    public int QubitCount { get; }

    /// <summary>The first edge of each check, and then the number of edges.</summary>
    public int[] CheckStarts { get; }

    public int[] CheckOfEdge { get; }

    public ReadOnlySpan<int> Edges(int qubit) => edges.AsSpan(groupStarts[3 * qubit]..groupStarts[3 * qubit + 3]);

    /// <summary>The edges of the checks that act on a qubit as this Pauli.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Edges(int qubit, int pauli) =>
        edges.AsSpan(groupStarts[3 * qubit + pauli - 1]..groupStarts[3 * qubit + pauli]);
}
