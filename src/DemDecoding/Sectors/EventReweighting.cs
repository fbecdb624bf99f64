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
    private readonly IntList events = new(), fired = new(), changed = new(), savings = new();
    private readonly bool[] hasSources;

    public EventReweighting(Decomposition decomposition, ShotWeights weights)
    {
        var graph = decomposition.Components;
        (this.decomposition, this.weights, Weights) = (decomposition, weights, new int[graph.ColumnCount]);
        (claims, totals) = (new float[graph.ColumnCount], new float[graph.CheckCount + 1]);
        (offers, hasSources) = (new (int, int)[decomposition.Hyperedges.All.Length], new bool[graph.CheckCount]);
        totals.AsSpan(..^1).Fill(-1);
        for (int component = 0; component < graph.ColumnCount; component++)
        {
            Refresh([component]);
            bool informs = false;
            foreach (var hyperedge in decomposition.Hyperedges.Of(component))
                informs |= decomposition.ComponentInBasis[hyperedge.Partner];
            if (!informs || graph.Checks.Column(component) is not ([int first, ..] and { Length: <= 4 }))
                continue;
            fired.Add(component);
            events.Add(first);
            hasSources[first] = true;
        }

        sourcesAt.Group(fired.Span, events.Span, graph.CheckCount);
        Quad[] gathered = [];
        sources = [.. graph.Packed.Gather(sourcesAt.Items.Span, ref gathered)];
    }

    /// <summary>The weight of each component, given the events that were last loaded.</summary>
    public int[] Weights { get; }

    /// <summary>Takes note of components whose columns have other weights from now on.</summary>
    public void Refresh(ReadOnlySpan<int> components)
    {
        foreach (int component in components)
        {
            int weight = Weights[component] = weights.Components[component];
            int at = decomposition.Hyperedges.Start(component);
            claims[component] = Weight.ToOdds(weight / decomposition.Components.Checks.Column(component).Length);
            foreach (var (column, partner, _) in decomposition.Hyperedges.Of(component))
            {
                int excess = Math.Max(weights.Columns[column] - weight, 0);
                offers[at++] = (partner, weights.IsPossible(column) ? excess + 1 : Weight.Impossible);
            }
        }
    }

    /// <summary>Reweighs for a shot, and tells by how much each component has become lighter.</summary>
    public Changes Load(ReadOnlySpan<int> syndrome)
    {
        foreach (int component in changed)
            Weights[component] = weights.Components[component];
        changed.Clear();
        savings.Clear();
        if (sources.Length == 0)
            return default;

        foreach (int check in syndrome)
            totals[check] = 0;
        Offer(Claim(events.Select(syndrome, hasSources, true)));
        foreach (int check in syndrome)
            totals[check] = -1;
        return new Changes(changed.Span, savings.Span);
    }

    /// <summary>Lists the sources that begin at some events and have fired in full, and adds up their claims.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<int> Claim(ReadOnlySpan<int> firsts)
    {
        fired.Clear();
        fixed (int* list = fired.Extend(sources.Length + 1))
        fixed (float* total = totals)
        fixed (Quad* all = sources)
        {
            uint* signs = (uint*)total;
            nint count = 0;
            for (int index = 0; index < firsts.Length; index++)
            {
                Cache.Prefetch(sources, sourcesAt.Start(firsts[Math.Min(index + Cache.Ahead, firsts.Length - 1)]));
                for (int at = sourcesAt.Start(firsts[index]), end = sourcesAt.Start(firsts[index] + 1); at < end; at++)
                {
                    list[count] = at;
                    count += (nint)(~(signs[all[at].B] | signs[all[at].C] | signs[all[at].D]) >> 31);
                }
            }

            foreach (int source in fired.Span[..(int)count])
            {
                var (quad, claim) = (all[source], claims[all[source].Column]);
                Cache.Prefetch(offers, decomposition.Hyperedges.Start(quad.Column));
                (total[quad.A], total[quad.B]) = (total[quad.A] + claim, total[quad.B] + claim);
                (total[quad.C], total[quad.D]) = (total[quad.C] + claim, total[quad.D] + claim);
                total[totals.Length - 1] = 0;
            }

            return fired.Span[..(int)count];
        }
    }

    /// <summary>Lightens the partners of the sources that have fired, each as far as its source is likely.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Offer(ReadOnlySpan<int> happened)
    {
        var hyperedges = decomposition.Hyperedges;
        fixed (int* current = Weights, list = changed.Extend(offers.Length), saved = savings.Extend(offers.Length))
        fixed (float* total = totals)
        fixed ((int Partner, int Weight)* all = offers)
        {
            nint count = 0;
            foreach (int source in happened)
            {
                ref readonly var quad = ref sources[source];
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
