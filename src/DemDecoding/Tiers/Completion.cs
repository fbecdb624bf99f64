using System.Runtime.CompilerServices;
using DemDecoding.Contracts;
using DemDecoding.Graphs;
using DemDecoding.Sectors;

namespace DemDecoding.Tiers;

/// <summary>Explains the events outside the basis, which a prediction needs only around its windows.</summary>
internal sealed class Completion(TieredProblem problem, ComponentTier components, Lifting lifting)
{
    /// <summary>Hyperedges are ranked this many at a time. Those that compete lie together.</summary>
    private const int Round = 64;

    private readonly Decomposition decomposition = problem.Decomposition;
    private readonly Solution rest = components.NewSolution();
    private readonly Marks isChosen = new(problem.Components.Graph.ColumnCount);
    private readonly IntList near = new(), far = new(), chosen = new(), cycle = new();
    private readonly IntLists byLayer = new();
    private long[] offers = [];

    /// <summary>
    /// Those of the events that lie around some windows, and the others. It cuts only between two layers that have
    /// none, which hardly an error crosses. With no windows it makes no cut, and all are near.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (IntList Near, IntList Far) Split(ReadOnlySpan<int> syndrome, ReadOnlySpan<Uncertain> windows)
    {
        var events = components.EventsOf(syndrome, inBasis: false);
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
    public bool Explain(BestCorrection best, Solution first, ReadOnlySpan<int> events, ref Budget budget)
    {
        bool explained = components.Solve(events, inBasis: false, rest, ref budget).Reduced.IsSolved;
        Add(best, first, rest.Correction.Span);
        return explained;
    }

    /// <summary>
    /// Adds components to the best correction. Where one and its partner are both chosen, their Y-type hyperedge takes
    /// their place if it is lighter, from the largest saving down.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(BestCorrection best, Solution first, ReadOnlySpan<int> more)
    {
        best.Take(lifting.Alone(more));
        chosen.Set(first.Correction.Span);
        chosen.Add(more);
        isChosen.Clear();
        foreach (int component in chosen)
            isChosen.Add(component);

        for (int next = 0, count = 0; next < chosen.Count; count = 0)
        {
            for (; next < chosen.Count && count < Round; next++)
            {
                bool isSecond = chosen[next] >= decomposition.FirstGraphCount;
                foreach (var (column, partner, _) in isSecond ? decomposition.Hyperedges.Of(chosen[next]) : [])
                {
                    if (!isChosen.Contains(partner))
                        continue;
                    Scratch.Reserve(ref offers, count + 1);
                    offers[count++] = best.Solution.Excess(CycleOf(column)) << 32 | (uint)column;
                }
            }

            Array.Sort(offers, 0, count);
            foreach (long offer in offers.AsSpan(0, count))
                best.TakeIfLighter(CycleOf((int)offer));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<int> CycleOf(int hyperedge)
    {
        lifting.Overwrite(cycle, decomposition.ComponentsOf.Column(hyperedge));
        cycle.Add(hyperedge);
        return cycle.Span;
    }
}
