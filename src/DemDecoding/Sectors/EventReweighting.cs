using System.Runtime.CompilerServices;
using DemDecoding.Graphs;

namespace DemDecoding.Sectors;

/// <summary>
/// Correlated reweighting from the events alone, before any decoding. A component whose checks have all fired has
/// probably happened, and then so may a Y-type hyperedge that has it, so its partners in the observables' basis get
/// lighter. That halves the first pass's mistakes on a circuit.
/// </summary>
/// <remarks>Unchecked: the sources name only checks and components, and there is room for all their offers.</remarks>
internal sealed unsafe class EventReweighting(Decomposition decomposition, ShotWeights weights)
{
    /// <summary>The sum of the claims on each check. That of a check that has not fired is negative.</summary>
    private readonly float[] totals = Scratch.Filled(decomposition.Components.CheckCount, -1f);
    private readonly (int Check, int Source)[] fired = new (int, int)[weights.Components.Length + 1];
    private readonly int[] changed = Scratch.Room(decomposition.Hyperedges.All.Length);
    private readonly int[] savings = Scratch.Room(decomposition.Hyperedges.All.Length);
    private readonly IntList events = new();
    private Sources sources = new(decomposition, weights, canChange: false);
    private int changeCount;

    /// <summary>The weight of each component, given the events that were last loaded.</summary>
    public int[] Weights { get; } = [.. weights.Components];

    /// <summary>Takes note of components whose columns have other weights from now on.</summary>
    [MethodImpl(Kernel.Options)]
    public void Refresh(ReadOnlySpan<int> components)
    {
        if (!components.IsEmpty && !sources.CanChange)
            sources = new Sources(decomposition, weights, canChange: true);
        foreach (int component in components)
        {
            Weights[component] = weights.Components[component];
            sources.Refresh(component);
        }
    }

    /// <summary>Reweighs for a shot, and tells by how much each component has become lighter.</summary>
    public Changes Load(ReadOnlySpan<int> syndrome)
    {
        Cache.Restore(Weights, weights.Components, decomposition.BasisEnd, changed.AsSpan(0, changeCount));
        foreach (int check in events.Select(syndrome, sources.Touches, true))
            totals[check] = 0;
        changeCount = events.Count == 0 ? 0 : Offer(Claim(events.Span));
        foreach (int check in events)
            totals[check] = -1;
        return new Changes(changed.AsSpan(0, changeCount), savings.AsSpan(0, changeCount));
    }

    /// <summary>Lists the sources that have fired in full, and adds up their claims.</summary>
    [MethodImpl(Kernel.Options)]
    private Span<(int Check, int Source)> Claim(ReadOnlySpan<int> checks)
    {
        fixed ((int, int)* list = fired)
        fixed (float* total = totals)
        fixed (Source* all = sources.At.Items)
        {
            nint count = 0;
            foreach (int check in checks)
            {
                uint* signs = (uint*)total + check;
                for (int at = sources.At[check].Start, end = sources.At.End(at); at < end; at++)
                {
                    list[count] = (check, at);
                    count += (nint)(~(signs[all[at].B] | signs[all[at].C] | signs[all[at].D]) >> 31);
                }
            }

            foreach (var (check, at) in fired.AsSpan(0, (int)count))
            {
                var (b, c, d, claim, _) = all[at];
                float* near = total + check;
                (*near, near[b], near[c], near[d]) = (*near + claim, near[b] + claim, near[c] + claim, near[d] + claim);
            }

            return fired.AsSpan(0, (int)count);
        }
    }

    /// <summary>Lightens partners. A source is as likely as its share of the claims on its events.</summary>
    [MethodImpl(Kernel.Options)]
    private int Offer(Span<(int Check, int Source)> happened)
    {
        fixed (int* current = Weights, list = changed, saved = savings)
        fixed (float* total = totals)
        fixed (Offer* all = sources.Offers.Items)
        {
            nint count = 0;
            foreach (var (check, at) in happened)
            {
                var (b, c, d, claim, first) = sources.At.Items[at];
                float* near = total + check;
                float most = float.MaxNative(float.MaxNative(*near, near[b]), float.MaxNative(near[c], near[d]));
                int toll = Weight.OfOdds(claim / most), origin = sources.At[check].Origin;
                for (Offer* offer = all + first, end = all + sources.Offers.End(first); offer < end; offer++)
                {
                    nint partner = list[count] = origin + offer->Partner;
                    int weight = current[partner], saving = saved[count] = weight - offer->Weight - toll;
                    current[partner] = weight - (saving & -saving >> 31);
                    count += (nint)((uint)-saving >> 31);
                }
            }

            return (int)count;
        }
    }
}
