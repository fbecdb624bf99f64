using System.Runtime.CompilerServices;
using DemDecoding.Graphs;

namespace DemDecoding.Sectors;

/// <summary>
/// Correlated reweighting from the events alone, before any decoding. A component whose checks have all fired has
/// probably happened, and then so may a Y-type hyperedge that has it, so its partners in the observables' basis get
/// lighter. That halves the first pass's mistakes on a circuit.
/// </summary>
/// <remarks>Unchecked: the tables name only checks, components and hyperedges of the decomposition.</remarks>
internal sealed unsafe class EventReweighting
{
    private readonly Decomposition decomposition;
    private readonly ShotWeights weights;

    /// <summary>The sources, which have partners in the basis and at most four checks, by their first check.</summary>
    private readonly Quad[] sources;
    private readonly IntLists sourcesAt = new();

    /// <summary>For each hyperedge, what its partner weighs if its source has happened: at least 1.</summary>
    private readonly (int Partner, int Weight)[] offers;

    /// <summary>
    /// A source's claim on an event is its odds, shared among its checks. Where several compete, each is as likely as
    /// its share of the total. The total of a check that has not fired is negative.
    /// </summary>
    private readonly float[] claims, totals;
    private readonly IntList events = new(), fired = new(), firstOffers = new(), changed = new(), savings = new();

    public EventReweighting(Decomposition decomposition, ShotWeights weights)
    {
        var graph = decomposition.Components;
        (this.decomposition, this.weights, Weights) = (decomposition, weights, new int[graph.ColumnCount]);
        (claims, totals) = (new float[graph.ColumnCount], new float[graph.CheckCount + 1]);
        offers = new (int, int)[decomposition.Hyperedges.All.Length];
        totals.AsSpan(..^1).Fill(-1);
        for (int component = 0; component < graph.ColumnCount; component++)
        {
            Refresh([component]);
            if (graph.Checks.Column(component) is [int first, ..] and { Length: <= 4 } && InformsBasis(component))
            {
                fired.Add(component);
                events.Add(first);
            }
        }

        sourcesAt.Group(fired.Span, events.Span, graph.CheckCount);
        Quad[] gathered = [];
        sources = [.. graph.Packed.Gather(sourcesAt.Items.Span, ref gathered)];
    }

    /// <summary>The weight of each component, given the events that were last loaded.</summary>
    public int[] Weights { get; }

    /// <summary>Takes note of components whose columns have other weights from now on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Refresh(ReadOnlySpan<int> components)
    {
        var hyperedges = decomposition.Hyperedges;
        foreach (int component in components)
        {
            int weight = Weights[component] = weights.Components[component];
            claims[component] = Weight.ToOdds(weight / decomposition.Components.Checks.Column(component).Length);
            for (int at = hyperedges.Start(component); at < hyperedges.Start(component + 1); at++)
            {
                var (column, partner, _) = hyperedges.All[at];
                int excess = Math.Max(weights.Columns[column] - weight, 0);
                offers[at] = (partner, weights.IsPossible(column) ? excess + 1 : Weight.Impossible);
            }
        }
    }

    /// <summary>Reweighs for a shot, and tells by how much each component has become lighter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Changes Load(ReadOnlySpan<int> syndrome)
    {
        int[] current = Weights, plain = weights.Components;
        foreach (int component in changed)
            current[component] = plain[component];
        changed.Clear();
        savings.Clear();
        if (sources.Length == 0)
            return default;

        ListFired(syndrome);
        fixed (float* total = totals)
        {
            foreach (int source in fired)
            {
                ref readonly var quad = ref sources[source];
                float claim = claims[quad.Column];
                total[quad.A] += claim;
                total[quad.B] += claim;
                total[quad.C] += claim;
                total[quad.D] += claim;
                total[totals.Length - 1] = 0;
            }

            Offer();
            foreach (int check in syndrome)
                total[check] = -1;
        }

        return new Changes(changed.Span, savings.Span);
    }

    private bool InformsBasis(int component)
    {
        bool any = false;
        foreach (var hyperedge in decomposition.Hyperedges.Of(component))
            any |= decomposition.ComponentInBasis[hyperedge.Partner];
        return any;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ListFired(ReadOnlySpan<int> syndrome)
    {
        events.Clear();
        fired.Clear();
        fixed (int* begun = events.Extend(syndrome.Length + 1), list = fired.Extend(sources.Length + 1))
        fixed (float* total = totals)
        fixed (Quad* all = sources)
        {
            nint eventCount = 0, count = 0;
            foreach (int check in syndrome)
            {
                total[begun[eventCount] = check] = 0;
                eventCount += sourcesAt.Start(check) < sourcesAt.Start(check + 1) ? 1 : 0;
            }

            uint* signs = (uint*)total;
            for (nint index = 0; index < eventCount; index++)
            {
                Cache.Prefetch(sources, sourcesAt.Start(begun[Math.Min(index + Cache.Ahead, eventCount - 1)]));
                for (int at = sourcesAt.Start(begun[index]), end = sourcesAt.Start(begun[index] + 1); at < end; at++)
                {
                    list[count] = at;
                    count += (nint)(~(signs[all[at].B] | signs[all[at].C] | signs[all[at].D]) >> 31);
                }
            }

            fired.Truncate((int)count);
        }
    }

    /// <summary>Lightens the partners of the sources that have fired, each as far as its source is likely.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Offer()
    {
        var hyperedges = decomposition.Hyperedges;
        int most = 0;
        firstOffers.Clear();
        var starts = firstOffers.Extend(fired.Count + Cache.Ahead);
        for (int index = 0; index < fired.Count; index++)
        {
            int component = sources[fired[index]].Column;
            most += hyperedges.Start(component + 1) - (starts[index] = hyperedges.Start(component));
        }

        fixed (int* current = Weights, list = changed.Extend(most + 1), saved = savings.Extend(most + 1))
        fixed (float* total = totals)
        fixed ((int Partner, int Weight)* all = offers)
        {
            nint count = 0;
            for (int index = 0; index < fired.Count; index++)
            {
                Cache.Prefetch(offers, starts[index + Cache.Ahead]);
                ref readonly var quad = ref sources[fired[index]];
                float rivalry = float.MaxNative(
                    float.MaxNative(total[quad.A], total[quad.B]), float.MaxNative(total[quad.C], total[quad.D]));
                int toll = Weight.OfOdds(claims[quad.Column] / rivalry);
                for (nint at = hyperedges.Start(quad.Column), end = hyperedges.Start(quad.Column + 1); at < end; at++)
                {
                    nint partner = list[count] = all[at].Partner;
                    int weight = current[partner], saving = saved[count] = weight - all[at].Weight - toll;
                    current[partner] = weight - (saving & -saving >> 31);
                    count += (nint)((uint)-saving >> 31);
                }
            }

            changed.Truncate((int)count);
            savings.Truncate((int)count);
        }
    }
}
