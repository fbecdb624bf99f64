using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using DemDecoding.Contracts;
using Cycles = System.Runtime.Intrinsics.Vector256<int>;

namespace DemDecoding.Search;

/// <summary>
/// A solution of an eliminated system, and what adding each cycle would do to its weight. A move adds one cycle and
/// exchanges its free column for a pivot, as the simplex method does; all the changes are then updated, not recomputed.
/// </summary>
/// <remarks>
/// Every cycle has a vector lane. A plane holds one 32-bit word of them all: there is one for each 32 slots, two for
/// the signature, one that marks the dismissed, and one for the change. Unchecked: a plane is whole vectors long, and
/// three spare vectors follow the last.
/// </remarks>
internal sealed unsafe class Neighbourhood
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private const int Lanes = 8, ExtraPlanes = 4;

    private readonly IntList moves = new(), slots = new(), scratch = new(), keptChanges = new();
    private int[] planes = [], pivots = [], frees = [];

    /// <summary>What flipping each pivot or free column adds: its weight, negated while it is chosen.</summary>
    private int[] pivotCosts = [], freeCosts = [];
    private int words, stride, slotCount;

    public int CycleCount { get; private set; }

    /// <summary>What the moves since the last <see cref="Keep"/> have added to the weight.</summary>
    public long Excess { get; private set; }

    /// <summary>The columns that those moves flipped, some more than once.</summary>
    public IntList Flipped { get; } = new();

    private Span<int> Changes => planes.AsSpan((words + 3) * stride, stride);

    /// <summary>Starts from the order-0 solution. Each column of the problem weighs at least 1.</summary>
    [MethodImpl(Kernel.Options)]
    public void Load(Tableau solved, int[] weights)
    {
        (CycleCount, slotCount) = (solved.FreeCount, solved.SlotCount);
        (words, stride) = ((slotCount + 31) / 32, (CycleCount + Lanes - 1) / Lanes * Lanes);
        Scratch.Reserve(ref planes, checked((words + ExtraPlanes) * stride + 3 * Lanes));
        Scratch.Reserve(ref pivots, slotCount);
        Scratch.Reserve(ref pivotCosts, 32 * words + 1);
        Scratch.Reserve(ref frees, CycleCount);
        Scratch.Reserve(ref freeCosts, CycleCount);
        slots.Clear();
        Keep();

        var columns = solved.PivotColumns[..slotCount];
        for (int slot = 0; slot < columns.Length; slot++)
            pivotCosts[slot] = weights[pivots[slot] = columns[slot]];
        foreach (int slot in Bits.Ones(solved.Solution))
            pivotCosts[slot] = -pivotCosts[slot];

        for (int plane = 0; stride > 0 && plane < words + ExtraPlanes; plane++)
            At(ref Plane(plane), stride - Lanes) = Vector256.Create(plane == words + 3 ? int.MaxValue : 0);
        fixed (ulong* cycles = solved.Cycles, signatures = solved.CycleSignatures)
        fixed (int* first = planes, names = solved.FreeColumns)
        {
            for (nint free = 0, count = words, step = stride, length = solved.Words; free < CycleCount; free++)
            {
                int* target = first + free, source = (int*)(cycles + free * length);
                for (nint word = 0; word < count; word++, target += step)
                    *target = source[word];
                (target[0], target[step], target[2 * step]) = ((int)signatures[free], (int)(signatures[free] >> 32), 0);
                target[3 * step] = freeCosts[free] = weights[frees[free] = names[free]];
            }
        }

        for (int word = 0; word < words; word++)
            Price(word);
    }

    /// <summary>
    /// The cycle that adds least weight, if that is under a limit, or -1. It changes one of these bits of the signature
    /// and is not dismissed, or if there are no bits, it keeps the class.
    /// </summary>
    [MethodImpl(Kernel.Options)]
    public int Cheapest(ulong changing, int limit)
    {
        var keeps = Vector256.Create(changing == 0 ? -1 : 0);
        Cycles low = keeps | Vector256.Create((int)changing), high = keeps | Vector256.Create((int)(changing >> 32));
        Cycles least = Vector256.Create(limit), where = Vector256.Create(-1), index = Cycles.Indices;
        ref Cycles lows = ref Plane(words), highs = ref Plane(words + 1);
        ref Cycles changes = ref Plane(words + 3), dismissed = ref Plane(words + 2);
        for (int at = 0; at < stride; at += Lanes, index += Vector256.Create(Lanes))
        {
            var same = Vector256.Equals(At(ref lows, at) & low | At(ref highs, at) & high, Cycles.Zero);
            var unfit = same ^ keeps | At(ref dismissed, at) & ~keeps;
            var change = Vector256.Max(At(ref changes, at), unfit ^ Vector256.Create(int.MinValue));
            where = Vector256.ConditionalSelect(Vector256.LessThan(change, least), index, where);
            least = Vector256.Min(least, change);
        }

        var lowest = Vector256.Min(least, Vector256.Shuffle(least, Vector256.Create(4, 5, 6, 7, 0, 1, 2, 3)));
        lowest = Vector256.Min(lowest, Vector256.Shuffle(lowest, Vector256.Create(2, 3, 0, 1, 6, 7, 4, 5)));
        lowest = Vector256.Min(lowest, Vector256.Shuffle(lowest, Vector256.Create(1, 0, 3, 2, 5, 4, 7, 6)));
        return where[BitOperations.TrailingZeroCount(Vector256.Equals(least, lowest).ExtractMostSignificantBits())];
    }

    /// <summary>Makes the most improving move inside the class until none improves, or the budget is spent.</summary>
    public void Descend(ref Budget budget)
    {
        while (budget.Spend((slots.Count + ExtraPlanes) * (stride / Lanes + 1L)) && Cheapest(0, 0) is int free and >= 0)
            Move(free);
    }

    /// <summary>Adds a cycle to the solution.</summary>
    public void Move(int free)
    {
        if (moves.Count == 0)
            keptChanges.Set(Changes);
        var through = ListSlots(free);
        var flipped = Flipped.Extend(through.Length + 1);
        long least = long.MaxValue / 2;
        for (int at = 0; at < through.Length; at++)
        {
            long above = ((long)pivotCosts[through[at]] << 32 | (uint)through[at]) - least;
            (flipped[at + 1], least) = (pivots[through[at]], least + (above & above >> 63));
        }

        (int leaving, int change, flipped[0]) = ((int)least, Changes[free], frees[free]);
        moves.Add([free, leaving]);
        Reprice(leaving, change);
        Exchange(free, leaving);
        (Changes[free], Excess) = (-change, Excess + change);
    }

    /// <summary>Makes the moves so far final.</summary>
    public void Keep()
    {
        moves.Clear();
        Flipped.Clear();
        Excess = 0;
    }

    /// <summary>Takes back the moves since the last <see cref="Keep"/>, of which there is at least one.</summary>
    public void Undo()
    {
        for (int move = moves.Count - 2; move >= 0; move -= 2)
        {
            ListSlots(moves[move]);
            Exchange(moves[move], moves[move + 1]);
        }

        keptChanges.Span.CopyTo(Changes);
        Keep();
    }

    /// <summary>Dismisses a cycle, and perhaps those that lead to its class and drop one of its columns.</summary>
    [MethodImpl(Kernel.Options)]
    public void Dismiss(int free, bool withVariants)
    {
        planes[(words + 2) * stride + free] = -1;
        ref Cycles lows = ref Plane(words), highs = ref Plane(words + 1), dismissed = ref Plane(words + 2);
        Cycles low = Vector256.Create(At(ref lows, free)[0]), high = Vector256.Create(At(ref highs, free)[0]);
        foreach (int slot in withVariants ? ListSlots(free) : [])
        {
            ref var plane = ref Plane(slot >> 5);
            for (int at = 0; at < stride && pivotCosts[slot] < 0; at += Lanes)
            {
                var alike = Vector256.Equals(At(ref lows, at) ^ low | At(ref highs, at) ^ high, Cycles.Zero);
                At(ref dismissed, at) |= alike & Has(At(ref plane, at), Vector256.Create(1 << slot));
            }
        }
    }

    public void AppendSolution(IntList columns)
    {
        var room = columns.Extend(slotCount + CycleCount + 1);
        int count = 0;
        for (int slot = 0; slot < slotCount; slot++)
            (room[count], count) = (pivots[slot], count + (pivotCosts[slot] >>> 31));
        for (int free = 0; free < CycleCount; free++)
            (room[count], count) = (frees[free], count + (freeCosts[free] >>> 31));
        columns.Truncate(columns.Count - room.Length + count);
    }

    [MethodImpl(Inline)]
    private static ref Cycles At(ref Cycles plane, int cycle) =>
        ref Unsafe.AddByteOffset(ref plane, (nuint)(uint)cycle * sizeof(int));

    private static Cycles Has(Cycles word, Cycles bit) => Vector256.Equals(word & bit, bit);

    /// <summary>The entries of a table that the low three bits of each lane name.</summary>
    [MethodImpl(Inline)]
    private static Cycles LookUp(Cycles table, Cycles index) =>
        Avx2.IsSupported ? Avx2.PermuteVar8x32(table, index) : Vector256.Shuffle(table, index & Vector256.Create(7));

    [MethodImpl(Inline)]
    private ref Cycles Plane(int plane) =>
        ref Unsafe.As<int, Cycles>(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(planes), plane * stride));

    /// <summary>Adds the costs of 32 slots to the cycles through them, three slots at a time from a table.</summary>
    [MethodImpl(Kernel.Options)]
    private void Price(int word)
    {
        int first = 32 * word;
        Cycles a = Table(first), b = Table(first + 3), c = Table(first + 6), d = Table(first + 9);
        Cycles e = Table(first + 12), f = Table(first + 15), g = Table(first + 18), h = Table(first + 21);
        Cycles i = Table(first + 24), j = Table(first + 27), k = Table(first + 30);
        ref Cycles plane = ref Plane(word), changes = ref Plane(words + 3);
        for (int at = 0; at < stride; at += Lanes)
        {
            var bits = At(ref plane, at);
            At(ref changes, at) += LookUp(a, bits) + LookUp(b, bits >>> 3) + LookUp(c, bits >>> 6)
                + LookUp(d, bits >>> 9) + LookUp(e, bits >>> 12) + LookUp(f, bits >>> 15) + LookUp(g, bits >>> 18)
                + LookUp(h, bits >>> 21) + LookUp(i, bits >>> 24) + LookUp(j, bits >>> 27) + LookUp(k, bits >>> 30);
        }
    }

    [MethodImpl(Inline)]
    private Cycles Table(int slot)
    {
        ref int cost = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(pivotCosts), slot);
        return (Vector256.Create(cost) & Vector256.Create(0, -1, 0, -1, 0, -1, 0, -1))
            + (Vector256.Create(Unsafe.Add(ref cost, 1)) & Vector256.Create(0, 0, -1, -1, 0, 0, -1, -1))
            + (Vector256.Create(Unsafe.Add(ref cost, 2)) & Vector256.Create(0, 0, 0, 0, -1, -1, -1, -1));
    }

    private Span<int> ListSlots(int free)
    {
        slots.Clear();
        var room = slots.Extend(slotCount);
        int count = 0;
        for (int word = 0; word < words; word++)
        {
            for (int rest = planes[word * stride + free]; rest != 0; rest &= rest - 1)
                room[count++] = 32 * word + BitOperations.TrailingZeroCount(rest);
        }

        slots.Truncate(count);
        return slots.Span;
    }

    /// <summary>
    /// Updates the changes for a move along the listed slots, four vectors at a time. A cycle through the leaving pivot
    /// will still lead to the solution that it led to before; the rest pay the opposite for each slot that they share.
    /// </summary>
    [MethodImpl(Kernel.Options)]
    private void Reprice(int leaving, int change)
    {
        fixed (int* all = planes, costs = pivotCosts)
        {
            for (nint at = 0, length = stride; at < length; at += 4 * Lanes)
            {
                Cycles a = default, b = default, c = default, d = default, bit;
                foreach (int slot in slots)
                {
                    var word = (Cycles*)(all + at + (slot >> 5) * length);
                    var amount = Vector256.Create(costs[slot]);
                    bit = Vector256.Create(1 << slot);
                    (a, b) = (a + (amount & Has(word[0], bit)), b + (amount & Has(word[1], bit)));
                    (c, d) = (c + (amount & Has(word[2], bit)), d + (amount & Has(word[3], bit)));
                }

                Cycles* changes = (Cycles*)(all + at + (words + 3) * length);
                Cycles* through = (Cycles*)(all + at + (leaving >> 5) * length);
                var moved = Vector256.Create(change);
                bit = Vector256.Create(1 << leaving);
                changes[0] -= Vector256.ConditionalSelect(Has(through[0], bit), moved, a + a);
                changes[1] -= Vector256.ConditionalSelect(Has(through[1], bit), moved, b + b);
                changes[2] -= Vector256.ConditionalSelect(Has(through[2], bit), moved, c + c);
                changes[3] -= Vector256.ConditionalSelect(Has(through[3], bit), moved, d + d);
            }
        }
    }

    /// <summary>
    /// Adds the cycle whose slots are listed to the solution, and to each other cycle through the leaving pivot. Doing
    /// so twice changes nothing.
    /// </summary>
    [MethodImpl(Kernel.Options)]
    private void Exchange(int free, int leaving)
    {
        scratch.Clear();
        fixed (int* all = planes, first = scratch.Extend(stride / Lanes + 1))
        {
            int* through = all + (leaving >> 5) * stride, last = first;
            var bit = Vector256.Create(1 << leaving);
            through[free] ^= 1 << leaving;
            for (int at = 0, length = stride; at < length; at += Lanes)
            {
                *last = at;
                last += (uint)-(int)Has(Vector256.Load(through + at), bit).ExtractMostSignificantBits() >> 31;
            }

            for (int* plane = all, end = all + (words + 2) * stride; plane < end; plane += stride)
            {
                if (plane[free] == 0)
                    continue;
                var word = Vector256.Create(plane[free]);
                for (int* at = first; at < last; at++)
                    *(Cycles*)(plane + *at) ^= word & Has(Vector256.Load(through + *at), bit);
            }

            through[free] ^= 1 << leaving;
        }

        foreach (int slot in slots)
            pivotCosts[slot] = -pivotCosts[slot];
        (pivotCosts[leaving], freeCosts[free]) = (-freeCosts[free], pivotCosts[leaving]);
        (pivots[leaving], frees[free]) = (frees[free], pivots[leaving]);
    }
}
