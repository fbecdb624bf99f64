using DemDecoding.Contracts;
using DemDecoding.Graphs;
using DemDecoding.Propagation;
using DemDecoding.Reduction;
using DemDecoding.Search;

namespace DemDecoding.Tiers;

/// <summary>
/// One pass of the paper's method, on the components or on the whole problem: BP2, then RSR, then ADOSD. What it
/// returns lasts until its next call.
/// </summary>
internal sealed class Pass(
    Graph graph, Layers layers, int[] weights, IShotPropagation propagation, DecoderOptions options)
{
    /// <summary>About what BP and the listing have spent on each column that RSR keeps.</summary>
    private const int WorkPerColumn = 256;

    private readonly Shortlist kept = new(graph.ColumnCount);
    private readonly ClusterSolver solver = new(graph, layers, weights, options);

    /// <summary>The lightest correction found for a region's events, and its rivals.</summary>
    public Outcome Run(in Region region, in Variation variation, SearchScope scope, ref Budget budget) =>
        Solve(Reduce(region, variation, ref budget), region.Events, scope, ref budget);

    /// <summary>BP2 and RSR. The caller may add columns to the list.</summary>
    public Unreliable Reduce(in Region region, in Variation variation, ref Budget budget)
    {
        kept.Clear();
        var beliefs = propagation.Run(region, variation, kept, budget.Cancellation);
        budget.Spend((long)WorkPerColumn * kept.Count);
        return new Unreliable(kept, beliefs);
    }

    /// <summary>ADOSD.</summary>
    public Outcome Solve(Unreliable unreliable, ReadOnlySpan<int> events, SearchScope scope, ref Budget budget) =>
        new(unreliable, solver.Solve(unreliable.Columns, events, unreliable.Beliefs, scope, ref budget));
}

/// <summary>The columns that RSR has kept, and BP's beliefs.</summary>
internal readonly record struct Unreliable(Shortlist Columns, IBeliefs Beliefs)
{
    /// <summary>BP's belief in each component.</summary>
    public int[] OfComponents => Beliefs.OfComponents.Beliefs;
}

/// <summary>A pass's solution, and how it came by that.</summary>
internal readonly record struct Outcome(Unreliable Unreliable, Reduced Reduced)
{
    public Solution Solution => Reduced.Solution;

    public bool IsSolved => Reduced.IsSolved;

    /// <summary>Counts what the stages did in a pass on the components, and names the one that settled it.</summary>
    public DecodingStage Count(ref DecodingStatistics statistics)
    {
        var (propagation, believed) = (Unreliable.Beliefs.OfComponents, -1);
        var chosen = Solution.Correction.Span;
        foreach (int component in chosen)
            believed &= propagation.Beliefs[component];
        if (believed < 0 && !Reduced.Grew)
        {
            statistics.ConvergedIterationSum += chosen.IsEmpty ? 0 : propagation.Sweeps;
            return propagation.HasSpread ? DecodingStage.Propagation : DecodingStage.Local;
        }

        statistics.PostProcessed++;
        statistics.UnreliableSum += Unreliable.Columns.Count;
        statistics.FreeSum += Reduced.Free;
        statistics.Stage1Failures += Reduced.WasIsolated ? 1 : 0;
        statistics.Stage2Failures += Reduced.Grew && !Reduced.WasIsolated ? 1 : 0;
        return Reduced.HasOtherClasses ? DecodingStage.Search : DecodingStage.Degeneracy;
    }
}
