using DemDecoding.Propagation;
using DemDecoding.Reduction;
using DemDecoding.Search;

namespace DemDecoding.Tiers;

/// <summary>
/// The gaps of a shot whose prediction is already made. One more run on the whole shot keeps many more columns,
/// and looks for the nearest other class however far it is.
/// </summary>
internal sealed class GapSearch
{
    /// <summary>
    /// The fewest columns to add to those that BP lists. A model this small is therefore searched whole.
    /// </summary>
    private const int LeastPadding = 128;

    private readonly TieredProblem problem;
    private readonly JointTier joint;
    private readonly Graph graph;
    private readonly SearchScope nearest, nearestOfEach;
    private readonly ParitySet flipped;
    private readonly Marks crossed;

    public GapSearch(TieredProblem problem, JointTier joint)
    {
        (this.problem, this.joint, graph) = (problem, joint, problem.Split.Whole);
        int observables = problem.Source.Observables.RowCount;
        var bits = new ulong[Math.Min(observables, 64)];
        for (int bit = 0; bit < bits.Length; bit++)
            bits[bit] = 1UL << bit;
        nearest = problem.Scope with { Wanted = [ulong.MaxValue] };
        nearestOfEach = problem.Scope with { Wanted = [ulong.MaxValue, .. bits] };
        (flipped, crossed) = (new ParitySet(observables), new Marks(graph.CheckCount));
    }

    /// <summary>Returns the gap in nats, and fills in that of each observable unless there is no room.</summary>
    public double Run(ReadOnlySpan<int> syndrome, Span<double> observableGaps, CancellationToken cancellation)
    {
        var (best, shortlist) = (joint.Best, joint.Solver.Shortlist);
        var variation = new Variation(problem.Plausible + Weight.OfNats(Effort.GapWaking));
        joint.Propagate(syndrome, .., Effort.GapWidening, variation, cancellation);
        shortlist.AddAt(best.Correction.Span, problem.Cut);
        shortlist.AddAt(best.Rivals.Items.Span, problem.Cut);
        Pad(shortlist, shortlist.Count + LeastPadding);
        joint.Reconsider(syndrome, observableGaps.IsEmpty ? nearest : nearestOfEach, cancellation);

        double gap = Note(joint.Upsets, 0, observableGaps);
        for (int rival = 0; rival < best.Rivals.Count; rival++)
        {
            var cycle = best.Rivals[rival];
            if (!best.HasImpossible(cycle))
                gap = Math.Min(gap, Note(cycle, Math.Max(best.Excess(cycle), 0), observableGaps));
        }

        return gap;
    }

    /// <summary>Lowers the gap of each observable that a cycle flips, and returns that gap if there is one.</summary>
    private double Note(ReadOnlySpan<int> cycle, long excess, Span<double> observableGaps)
    {
        var observables = flipped.SumOf(problem.Source.Observables, cycle);
        foreach (int observable in observableGaps.IsEmpty ? [] : observables)
            observableGaps[observable] = Math.Min(observableGaps[observable], Weight.ToNats(excess));
        return observables.IsEmpty ? double.PositiveInfinity : Weight.ToNats(excess);
    }

    /// <summary>Adds the columns nearest to those listed, and when none are near, any others.</summary>
    private void Pad(Shortlist shortlist, int count)
    {
        crossed.Clear();
        for (int next = 0, any = 0; shortlist.Count < count && any < graph.ColumnCount;)
        {
            if (next == shortlist.Count)
            {
                shortlist.Add(any, joint.Coupling.Of(any++));
                continue;
            }

            foreach (int check in graph.Checks.Column(shortlist.Columns[next++]))
            {
                foreach (int column in crossed.Add(check) ? graph.Rows.Column(check) : [])
                    shortlist.Add(column, joint.Coupling.Of(column), wanted: shortlist.Count < count);
            }
        }
    }
}
