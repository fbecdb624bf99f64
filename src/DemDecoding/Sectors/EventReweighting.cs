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

    /// <summary>The components that have partners in the basis and at most four checks, by their first check.</summary>
    private readonly Source[] sources;
    private readonly IntLists sourcesAt = new();
    private readonly bool[] hasSources;

    /// <summary>
    /// For each component, a heading with its number of hyperedges and its claim. Then for each hyperedge, the partner
    /// and what that weighs if the component has happened: at least 1.
    /// </summary>
    private readonly (int Partner, int Weight)[] offers;

    /// <summary>
    /// A source's claim on an event is its odds, shared among its checks. Where several compete, each is as likely as
    /// its share of the total. The total of a check that has not fired is negative.
    /// </summary>
    private readonly float[] totals;
    private readonly IntList events = new(), fired, changed, savings;

    /// <summary>No source has a partner from here on.</summary>
    private readonly int partnerEnd;

    public EventReweighting(Decomposition decomposition, ShotWeights weights)
    {
        var (graph, count) = (decomposition.Components, weights.Components.Length);
        (this.decomposition, this.weights, Weights) = (decomposition, weights, new int[count]);
        (totals, hasSources) = (new float[graph.CheckCount + 1], new bool[graph.CheckCount]);
        offers = new (int, int)[Heading(count)];
        (fired, changed, savings) = (new(count + 1), new(offers.Length), new(offers.Length));
        totals.AsSpan(..^1).Fill(-1);
        for (int component = 0; component < count; component++)
        {
            Refresh([component]);
            var (informs, last) = (false, 0);
            foreach (var (_, partner, _) in decomposition.Hyperedges.Of(component))
                (informs, last) = (informs | decomposition.ComponentInBasis[partner], Math.Max(last, partner));
            if (!informs || graph.Checks.Column(component) is not ([int first, ..] and { Length: <= 4 }))
                continue;
            fired.Add(component);
            events.Add(first);
            (hasSources[first], partnerEnd) = (true, Math.Max(partnerEnd, last + 1));
        }

        sourcesAt.Group(fired.Span, events.Span, graph.CheckCount);
        sources = new Source[fired.Count];
        for (int at = 0; at < sources.Length; at++)
        {
            var quad = graph.Packed.First(sourcesAt.Items[at]);
            sources[at] = new Source(quad.A, quad.B, quad.C, quad.D, Heading(quad.Column));
        }
    }

    /// <summary>The weight of each component, given the events that were last loaded.</summary>
    public int[] Weights { get; }

    /// <summary>Takes note of components whose columns have other weights from now on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Refresh(ReadOnlySpan<int> components)
    {
        foreach (int component in components)
        {
            int weight = Weights[component] = weights.Components[component], at = Heading(component);
            float claim = Weight.ToOdds(weight / decomposition.Components.Checks.Column(component).Length);
            offers[at] = (decomposition.Hyperedges.Of(component).Length, BitConverter.SingleToInt32Bits(claim));
            foreach (var (column, partner, _) in decomposition.Hyperedges.Of(component))
            {
                int excess = Math.Max(weights.Columns[column] - weight, 0);
                offers[++at] = (partner, weights.IsPossible(column) ? excess + 1 : Weight.Impossible);
            }
        }
    }

    /// <summary>Reweighs for a shot, and tells by how much each component has become lighter.</summary>
    public Changes Load(ReadOnlySpan<int> syndrome)
    {
        Cache.Restore(Weights.AsSpan(0, partnerEnd), weights.Components, changed.Span);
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

    private int Heading(int component) => decomposition.Hyperedges.Start(component) + component;

    /// <summary>Lists the sources that begin at some events and have fired in full, and adds up their claims.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<int> Claim(ReadOnlySpan<int> firsts)
    {
        fired.Clear();
        fixed (int* list = fired.Extend(sources.Length + 1))
        fixed (float* total = totals)
        fixed (Source* all = sources)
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

            for (int index = 0; index < count; index++)
            {
                Cache.Prefetch(offers, all[list[Math.Min(index + Cache.Ahead, count - 1)]].Heading);
                var (a, b, c, d, heading) = all[list[index]];
                float claim = BitConverter.Int32BitsToSingle(offers[heading].Weight);
                (total[a], total[b]) = (total[a] + claim, total[b] + claim);
                (total[c], total[d]) = (total[c] + claim, total[d] + claim);
                total[totals.Length - 1] = 0;
            }

            return fired.Span[..(int)count];
        }
    }

    /// <summary>Lightens the partners of the sources that have fired, each as far as its source is likely.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Offer(ReadOnlySpan<int> happened)
    {
        fixed (int* current = Weights, list = changed.Extend(offers.Length), saved = savings.Extend(offers.Length))
        fixed (float* total = totals)
        fixed ((int Partner, int Weight)* all = offers)
        {
            nint count = 0;
            for (int index = 0; index < happened.Length; index++)
            {
                int soon = sources[happened[Math.Min(index + Cache.Ahead, happened.Length - 1)]].Heading;
                Cache.Prefetch(Weights, all[soon + 1].Partner);
                var (a, b, c, d, heading) = sources[happened[index]];
                float most = float.MaxNative(float.MaxNative(total[a], total[b]), float.MaxNative(total[c], total[d]));
                int toll = Weight.OfOdds(BitConverter.Int32BitsToSingle(all[heading].Weight) / most);
                for (nint at = heading + 1, end = at + all[heading].Partner; at < end; at++)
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

    /// <summary>A source's checks, padded with one past the last, and where its offers are.</summary>
    private readonly record struct Source(int A, int B, int C, int D, int Heading);
}
