using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DemDecoding.Graphs;

namespace DemDecoding.Search;

/// <summary>
/// <see cref="Elimination"/> for at most 64 slots, which is most clusters. An expansion is then one word, and a pivot
/// updates them all with a few vector operations instead of looking up those that depend on it.
/// </summary>
internal sealed class NarrowElimination
{
    public const int Capacity = 64;

    /// <summary>Indexed by slot plus one, so that the padding finds zeros.</summary>
    private readonly ulong[] expansions = new ulong[Capacity + 1], signatures = new ulong[Capacity + 1];
    private ulong unmet;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Run(ReadOnlySpan<Quad> quads, CheckSlots slots, ReadOnlySpan<int> syndrome, Tableau tableau)
    {
        ulong[] expansion = expansions, signatureOf = signatures;
        int[] slotOf = slots.Slots;
        for (int slot = 0; slot < slots.Count; slot++)
            (expansion[slot + 1], signatureOf[slot + 1]) = (1UL << slot, 0);

        ulong open = ulong.MaxValue, sum = 0, signature = 0;
        foreach (ref readonly var quad in quads)
        {
            int a = slotOf[quad.A] + 1, b = slotOf[quad.B] + 1, c = slotOf[quad.C] + 1, d = slotOf[quad.D] + 1;
            sum ^= expansion[a] ^ expansion[b] ^ expansion[c] ^ expansion[d];
            signature ^= signatureOf[a] ^ signatureOf[b] ^ signatureOf[c] ^ signatureOf[d];
            if (!quad.IsLast)
                continue;

            if ((sum & open) == 0)
            {
                Bits.Set(tableau.Cycle(tableau.FreeCount), sum);
                tableau.KeepCycle(quad.Column, signature ^ quad.Signature);
            }
            else
            {
                int slot = BitOperations.Log2(sum & open);
                open ^= 1UL << slot;
                tableau.PivotColumns[slot] = quad.Column;
                Pivot(slots.Count, 1UL << slot, sum, signature ^ quad.Signature);
            }

            (sum, signature) = (0, 0);
        }

        foreach (int check in syndrome)
            (sum, signature) = (sum ^ expansion[slotOf[check] + 1], signature ^ signatureOf[slotOf[check] + 1]);
        Bits.Set(tableau.Solution, sum & ~open);
        (tableau.SolutionSignature, unmet) = (signature, sum & open);
        return unmet == 0;
    }

    public void AppendUnmetChecks(CheckSlots slots, IntList blamed)
    {
        for (int slot = 0; slot < slots.Count; slot++)
        {
            if ((expansions[slot + 1] & unmet) != 0)
                blamed.Add(slots.CheckIn(slot));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Pivot(int count, ulong slotBit, ulong sum, ulong signature)
    {
        var expansion = MemoryMarshal.Cast<ulong, Vector<ulong>>(expansions.AsSpan(1, Capacity));
        var signatureOf = MemoryMarshal.Cast<ulong, Vector<ulong>>(signatures.AsSpan(1, Capacity));
        Vector<ulong> bit = new(slotBit), change = new(sum ^ slotBit), signatureChange = new(signature);
        for (int at = 0; at * Vector<ulong>.Count < count; at++)
        {
            var depends = Vector.Equals(expansion[at] & bit, bit);
            expansion[at] ^= depends & change;
            signatureOf[at] ^= depends & signatureChange;
        }
    }
}
