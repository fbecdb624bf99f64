using DemDecoding.Contracts;
using DemDecoding.Graphs;
using DemDecoding.Sectors;

namespace DemDecoding.Tiers;

/// <summary>Explains the events outside the basis, which a prediction needs only around its windows.</summary>
internal sealed class Completion(TieredProblem problem, ComponentTier components)
{
    private readonly Decomposition decomposition = problem.Decomposition;
    private readonly IntList near = new(), far = new(), chosen = new();
    private readonly IntLists byLayer = new();

    /// <summary>
    /// Those of the events that lie around some windows, and the others. It cuts only between two layers that have
    /// none, which hardly an error crosses. With no windows it makes no cut, and all are near.
    /// </summary>
    public (IntList Near, IntList Far) Split(ReadOnlySpan<int> syndrome, ReadOnlySpan<Uncertain> windows)
    {
        var events = chosen.Select(syndrome, decomposition.CheckInBasis, false);
        far.Set(events);
        foreach (ref int check in far)
            check = problem.Layers.OfCheck[check];
        byLayer.Group(events, far.Span, problem.Layers.Count + 1);
        near.Clear();
        far.Clear();
        int done = 0;
        foreach (var (window, _) in windows)
        {
            var (start, end) = (Math.Max(window.Start.Value, done), Math.Max(window.End.Value, done));
            while (start > done && !byLayer.Join(start - 1, start + 1).IsEmpty)
                start--;
            while (end < problem.Layers.Count && !byLayer.Join(end - 1, end + 1).IsEmpty)
                end++;
            far.Add(byLayer.Join(done, start));
            near.Add(byLayer.Join(start, done = end));
        }

        (windows.IsEmpty ? near : far).Add(byLayer.Join(done, byLayer.Count));
        return (near, far);
    }

    /// <summary>Adds a solution for some events to the best correction, and tells whether they have one.</summary>
    public bool Explain(BestCorrection best, ReadOnlySpan<int> events, ref Budget budget)
    {
        var outcome = components.Solve(events, inBasis: false, ref budget);
        Adopt(best, outcome.Solution);
        return outcome.IsSolved;
    }

    /// <summary>Adds to the best correction what another has outside the basis.</summary>
    public void Adopt(BestCorrection best, Solution other)
    {
        best.Take(decomposition.ListComponents(other.Correction.Span, inBasis: false, chosen));
        Pair(best, chosen.Span);
    }

    /// <summary>Where one of some components and a partner are both chosen, a hyperedge may replace them.</summary>
    public void Pair(BestCorrection best, ReadOnlySpan<int> some)
    {
        foreach (int component in some)
        {
            if (component < decomposition.FirstGraphCount)
                continue;
            var (lightest, least) = (default(Hyperedge), Weight.Impossible);
            foreach (var hyperedge in decomposition.Hyperedges.Of(component))
            {
                if (!best.Solution.Correction.Contains(hyperedge.Partner))
                    continue;
                int excess = best.Solution.Excess(hyperedge.Column) + best.Solution.Excess(hyperedge.Partner);
                (lightest, least) = excess < least ? (hyperedge, excess) : (lightest, least);
            }

            if (least < Weight.Impossible)
                best.TakeIfLighter([component, lightest.Partner, lightest.Column]);
        }
    }
}
