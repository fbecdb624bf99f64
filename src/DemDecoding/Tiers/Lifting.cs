using System.Runtime.CompilerServices;
using DemDecoding.Graphs;
using DemDecoding.Sectors;

namespace DemDecoding.Tiers;

/// <summary>Goes from components to columns and back. Each result lasts until the next call that gives its kind.</summary>
internal sealed class Lifting(TieredProblem problem, ShotWeights weights)
{
    private readonly Decomposition decomposition = problem.Decomposition;
    private readonly Pairing pairing = new(problem.Decomposition, weights.Columns);
    private readonly ParitySet columns = new(problem.Whole.Graph.ColumnCount);
    private readonly ParitySet components = new(problem.Components.Graph.ColumnCount);
    private readonly IntList both = new(), selected = new();
    private readonly IntLists rivals = new();

    /// <summary>Columns that add up to some components, each of which stands alone.</summary>
    public ReadOnlySpan<int> Alone(ReadOnlySpan<int> chosen) => columns.SumOf(decomposition.Alone, chosen);

    /// <summary>Columns that add up to two sets of components, with a Y-type hyperedge wherever that is lighter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Paired(ReadOnlySpan<int> first, ReadOnlySpan<int> second)
    {
        both.Set(first);
        both.Add(second);
        columns.Clear();
        pairing.Lift(both.Span, columns);
        return columns.Span;
    }

    /// <summary>The components of some columns that are in the observables' basis, or those that are not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> ComponentsOf(ReadOnlySpan<int> chosen, bool inBasis)
    {
        selected.Clear();
        foreach (int component in components.SumOf(decomposition.ComponentsOf, chosen))
        {
            if (decomposition.ComponentInBasis[component] == inBasis)
                selected.Add(component);
        }

        return selected.Span;
    }

    /// <summary>The rivals of a solution in components that begin in a window, as columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public IntLists Rivals(Solution solution, Range window)
    {
        var (first, count) = window.GetOffsetAndLength(problem.Layers.Count);
        rivals.Clear();
        for (int rival = 0; rival < solution.Rivals.Count; rival++)
        {
            var cycle = solution.Rivals[rival];
            if ((uint)(problem.Components.LayerOf(cycle[0]) - first) < count)
                rivals.Add(Alone(cycle));
        }

        return rivals;
    }
}
