using System.Runtime.CompilerServices;

namespace DemDecoding.Graphs;

/// <summary>
/// A correction for a syndrome, and its rivals. A rival is a cycle that changes the logical class. It is local, so a
/// long shot can have close calls in many places, and it stays a cycle however the correction changes.
/// </summary>
internal sealed class Solution(Graph graph, int[] weights)
{
    public Graph Graph => graph;

    public int[] Weights => weights;

    public ParitySet Correction { get; } = new(graph.ColumnCount);

    public IntLists Rivals { get; } = new();

    public void Clear()
    {
        Correction.Clear();
        Rivals.Clear();
    }

    /// <summary>What toggling a column would add to the correction's weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Excess(int column) => weights[column] * (1 - 2 * (Correction.Contains(column) ? 1 : 0));

    /// <summary>What adding a cycle would add to the correction's weight.</summary>
    [MethodImpl(Kernel.Options)]
    public long Excess(ReadOnlySpan<int> cycle)
    {
        long excess = 0;
        foreach (int column in cycle)
            excess += Excess(column);
        return excess;
    }

    public long WeightOf(ReadOnlySpan<int> columns)
    {
        long weight = 0;
        foreach (int column in columns)
            weight += weights[column];
        return weight;
    }

    /// <summary>Whether any of these columns cannot have happened.</summary>
    public bool HasImpossible(ReadOnlySpan<int> columns)
    {
        foreach (int column in columns)
        {
            if (weights[column] >= Weight.Impossible)
                return true;
        }

        return false;
    }
}
