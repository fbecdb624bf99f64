using System.Runtime.CompilerServices;
using DemDecoding.Sectors;

namespace DemDecoding.Tiers;

/// <summary>
/// Goes from components to columns and back. Each result lasts until the next call that gives its kind.
/// </summary>
internal sealed class Lifting(TieredProblem problem)
{
    private readonly Decomposition decomposition = problem.Decomposition;
    private readonly ParitySet columns = new(problem.Whole.Graph.ColumnCount);
    private readonly ParitySet components = new(problem.Components.Graph.ColumnCount);
    private readonly IntList numbers = new(), selected = new(), layers = new();
    private readonly IntLists rivals = new(), byLayer = new();

    /// <summary>Columns that add up to some components, each of which stands alone.</summary>
    public ReadOnlySpan<int> Alone(ReadOnlySpan<int> chosen) => columns.SumOf(decomposition.Alone, chosen);

    /// <summary>The same, where no column comes twice or that makes no difference.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Overwrite(IntList list, ReadOnlySpan<int> chosen)
    {
        list.Clear();
        foreach (int component in chosen)
        {
            foreach (int column in decomposition.Alone.Column(component))
                list.Add(column);
        }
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

    /// <summary>Sorts the rivals of a solution in components by the layer of their first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LayeredRivals Sort(IntLists cycles)
    {
        numbers.Clear();
        layers.Clear();
        for (int rival = 0; rival < cycles.Count; rival++)
        {
            numbers.Add(rival);
            layers.Add(problem.Components.LayerOf(cycles[rival][0]));
        }

        byLayer.Group(numbers.Span, layers.Span, problem.Layers.Count);
        return new LayeredRivals(cycles, byLayer);
    }

    /// <summary>Those of them that are in a window, as columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public IntLists Rivals(LayeredRivals sorted, Range window)
    {
        var (first, count) = window.GetOffsetAndLength(problem.Layers.Count);
        rivals.Clear();
        foreach (int rival in sorted.ByLayer.Join(first, first + count))
            rivals.Add(Alone(sorted.Cycles[rival]));
        return rivals;
    }
}

/// <summary>Rivals in components, and the numbers of those in each layer.</summary>
internal readonly record struct LayeredRivals(IntLists Cycles, IntLists ByLayer);
