using System.Runtime.CompilerServices;
using DemDecoding.Contracts;
using DemDecoding.Graphs;
using DemDecoding.Propagation;
using DemDecoding.Search;
using DemDecoding.Sectors;

namespace DemDecoding.Tiers;

/// <summary>The costly tier: a pass on the whole problem, within a window.</summary>
internal sealed class JointTier(TieredProblem problem, ShotWeights weights, CorrelatedPropagation propagation)
{
    private readonly Pass pass = new(problem.Whole, propagation, problem.Options);
    private readonly Solution solution = new(problem.Whole.Graph, weights.Columns);
    private readonly ParitySet events = new(problem.Whole.Graph.CheckCount);
    private readonly IntList border = new(), suspects = new();

    public void Reweigh(ReadOnlySpan<int> components) => propagation.Reweigh(components);

    /// <summary>The events that some columns explain. The next call overwrites them.</summary>
    public ReadOnlySpan<int> EventsOf(ReadOnlySpan<int> columns) => events.SumOf(problem.Whole.Graph.Checks, columns);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public JointPass Run(
        ReadOnlySpan<int> syndrome, Range window, in Variation variation, SearchScope scope, ref Budget budget)
    {
        var unreliable = Reduce(syndrome, window, variation, ref budget);
        return new JointPass(unreliable, Solve(unreliable, syndrome, scope, ref budget));
    }

    /// <inheritdoc cref="Pass.Reduce"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Unreliable Reduce(ReadOnlySpan<int> syndrome, Range window, in Variation variation, ref Budget budget)
    {
        var (first, count) = window.GetOffsetAndLength(problem.Layers.Count);
        problem.Layers.ListBorder(window, border);
        suspects.Clear();
        foreach (int component in weights.Suspects)
        {
            if ((uint)(problem.Components.LayerOf(component) - first) < count)
                suspects.Add(component);
        }

        return pass.Reduce(new Region(syndrome, border.Span, suspects.Span), variation, ref budget);
    }

    /// <summary>A solution, which lasts until the next call, or null if none was found within the budget.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Solution? Solve(Unreliable unreliable, ReadOnlySpan<int> syndrome, SearchScope scope, ref Budget budget) =>
        pass.Solve(unreliable, syndrome, scope, solution, ref budget).Reduced.IsSolved ? solution : null;
}

/// <summary>What a joint pass kept, and its solution if it found one. They last until the next.</summary>
internal readonly record struct JointPass(Unreliable Unreliable, Solution? Solution);
