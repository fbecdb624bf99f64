using DemDecoding.Contracts;
using DemDecoding.Propagation;
using DemDecoding.Search;
using DemDecoding.Sectors;

namespace DemDecoding.Tiers;

/// <summary>The costly tier: a pass on the whole problem, within a window.</summary>
internal sealed class JointTier(TieredProblem problem, ShotWeights weights, CorrelatedPropagation propagation)
{
    private readonly IntList border = new(), suspects = new();

    public Pass Pass { get; } = new(problem.Whole, problem.Layers, weights.Columns, propagation, problem.Options);

    public Outcome Run(ReadOnlySpan<int> events, Range window, Variation run, SearchScope scope, ref Budget budget) =>
        Pass.Run(RegionOf(events, window), run, scope, ref budget);

    /// <summary>It lasts until the next call.</summary>
    public Region RegionOf(ReadOnlySpan<int> events, Range window)
    {
        var (first, count) = window.GetOffsetAndLength(problem.Layers.Count);
        problem.Layers.ListBorder(window, border);
        suspects.Clear();
        foreach (int component in weights.Suspects)
        {
            if ((uint)(problem.Layers.OfColumn(component) - first) < count)
                suspects.Add(component);
        }

        return new Region(events, border.Span, suspects.Span);
    }
}
