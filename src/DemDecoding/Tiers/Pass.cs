using System.Runtime.CompilerServices;
using DemDecoding.Contracts;
using DemDecoding.Graphs;
using DemDecoding.Propagation;
using DemDecoding.Reduction;
using DemDecoding.Search;

namespace DemDecoding.Tiers;

/// <summary>One pass of the paper's method on one graph: BP2, then RSR, then ADOSD.</summary>
/// <param name="layered">The graph: the components, or the whole problem.</param>
/// <param name="propagation">BP on that graph.</param>
/// <param name="options">The settings.</param>
internal sealed class Pass(LayeredGraph layered, IShotPropagation propagation, DecoderOptions options)
{
    /// <summary>About what BP and the listing have spent on each column that RSR keeps.</summary>
    private const int WorkPerColumn = 256;

    private readonly Shortlist kept = new(layered.Graph.ColumnCount);
    private readonly ClusterSolver solver = new(layered, options);

    /// <summary>
    /// Overwrites a solution with the lightest correction found for a region's events, and its rivals.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Outcome Run(
        in Region region, in Variation variation, SearchScope scope, Solution solution, ref Budget budget) =>
        Solve(Reduce(region, variation, ref budget), region.Events, scope, solution, ref budget);

    /// <summary>BP2 and RSR. The caller may add columns to the list.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Unreliable Reduce(in Region region, in Variation variation, ref Budget budget)
    {
        var beliefs = propagation.Run(region, variation, budget.Cancellation);
        kept.Clear();
        beliefs.ListUnreliable(variation.Cut, kept);
        budget.Spend((long)WorkPerColumn * kept.Count);
        return new Unreliable(kept, beliefs);
    }

    /// <summary>ADOSD.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Outcome Solve(
        Unreliable unreliable, ReadOnlySpan<int> events, SearchScope scope, Solution solution, ref Budget budget) =>
        new(unreliable, solver.Solve(unreliable.Columns, events, unreliable.Beliefs, scope, solution, ref budget));
}

/// <summary>The columns that RSR has kept, and BP's beliefs. They last until the pass runs again.</summary>
internal readonly record struct Unreliable(Shortlist Columns, IBeliefs Beliefs)
{
    /// <summary>BP's belief in each component.</summary>
    public int[] OfComponents => Beliefs.OfComponents.Beliefs;
}

/// <summary>How a pass came by its solution.</summary>
internal readonly record struct Outcome(Unreliable Unreliable, Reduced Reduced)
{
    /// <summary>Counts what the stages did for some components, and names the one that gave them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DecodingStage Count(ReadOnlySpan<int> chosen, ref DecodingStatistics statistics)
    {
        var (propagation, believed) = (Unreliable.Beliefs.OfComponents, -1);
        foreach (int component in chosen)
            believed &= propagation.Beliefs[component];
        if (believed < 0 && !Reduced.Grew)
        {
            statistics.ConvergedIterationSum += chosen.IsEmpty ? 0 : propagation.Sweeps;
            return propagation.HasSpread ? DecodingStage.Propagation : DecodingStage.Local;
        }

        statistics.PostProcessed++;
        statistics.UnreliableSum += Reduced.Columns;
        statistics.FreeSum += Reduced.Free;
        statistics.Stage1Failures += Reduced.WasIsolated ? 1 : 0;
        statistics.Stage2Failures += Reduced.Grew && !Reduced.WasIsolated ? 1 : 0;
        return Reduced.HasOtherClasses ? DecodingStage.Search : DecodingStage.Degeneracy;
    }
}
