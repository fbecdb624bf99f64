using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using DemDecoding.Contracts;

namespace DemDecoding.Search;

/// <summary>
/// A solution of an eliminated system, and what adding each cycle would do to its weight. A move adds one cycle and
/// exchanges its free column for a pivot, as the simplex method does; all the changes are then updated, not recomputed.
/// </summary>
/// <remarks>
/// Every cycle has a vector lane. A plane holds one 32-bit word of them all: there is one for each 32 slots, two for
/// the signature, one for the change, and one that marks the dismissed. Unchecked: a plane is whole vectors long.
/// </remarks>
internal sealed class Neighbourhood
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private const int Lanes = 8, ExtraPlanes = 5;

    private readonly IntList moves = new(), slots = new();
    private int[] planes = [], pivots = [], frees = [];

    /// <summary>What flipping each pivot or free column adds: its weight, negated while it is chosen.</summary>
    private int[] pivotCosts = [], freeCosts = [];
    private int words, stride, slotCount;

    public int CycleCount { get; private set; }

    /// <summary>The weight, less that of the solution that was loaded.</summary>
    public long Weight { get; private set; }

    /// <summary>The columns that the moves since the last <see cref="Keep"/> flipped, some more than once.</summary>
    public IntList Flipped { get; } = new();

    private ref Vector256<int> LowSignatures => ref Plane(words);

    private ref Vector256<int> HighSignatures => ref Plane(words + 1);

    private ref Vector256<int> Changes => ref Plane(words + 2);

    private ref Vector256<int> Dismissed => ref Plane(words + 3);

    private ref Vector256<int> Absorbing => ref Plane(words + 4);

    /// <param name="solved">The system, which is left as it is.</param>
    /// <param name="weights">The weight of every column of the problem; at least 1.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(Tableau solved, int[] weights)
    {
        (CycleCount, slotCount, Weight) = (solved.FreeCount, solved.SlotCount, 0);
        (words, stride) = ((slotCount + 31) / 32, (CycleCount + Lanes - 1) / Lanes * Lanes);
        Scratch.Reserve(ref planes, checked((words + ExtraPlanes) * stride + Lanes));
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
            At(ref Plane(plane), stride - Lanes) = Vector256.Create(plane == words + 2 ? int.MaxValue : 0);
        Transpose(solved, weights);
        for (int word = 0; word < words; word++)
            Price(word);
    }

    public int Change(int free) => planes[(words + 2) * stride + free];

    public ulong Signature(int free) =>
        (uint)planes[words * stride + free] | (ulong)planes[(words + 1) * stride + free] << 32;

    /// <summary>
    /// The cycle that adds least weight, if that is under a limit, or -1. It changes one of these bits of the signature
    /// and is not dismissed, or if there are no bits, it keeps the class.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Cheapest(ulong changing, int limit)
    {
        var keeps = Vector256.Create(changing == 0 ? -1 : 0);
        var low = keeps | Vector256.Create((int)changing);
        var high = keeps | Vector256.Create((int)(changing >> 32));
        Vector256<int> least = Vector256.Create(limit), where = Vector256.Create(-1), index = Vector256<int>.Indices;
        ref Vector256<int> lows = ref LowSignatures, highs = ref HighSignatures;
        ref Vector256<int> changes = ref Changes, dismissed = ref Dismissed;
        for (int at = 0; at < stride; at += Lanes, index += Vector256.Create(Lanes))
        {
            var same = Vector256.Equals(At(ref lows, at) & low | At(ref highs, at) & high, Vector256<int>.Zero);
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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Move(int free)
    {
        int leaving = -1, least = int.MaxValue;
        Flipped.Add(frees[free]);
        foreach (int slot in ListSlots(free))
        {
            Flipped.Add(pivots[slot]);
            if (pivotCosts[slot] < least)
                (leaving, least) = (slot, pivotCosts[slot]);
        }

        moves.Add(free);
        moves.Add(leaving);
        Exchange(free, leaving);
    }

    /// <summary>Makes the moves so far final.</summary>
    public void Keep()
    {
        moves.Clear();
        Flipped.Clear();
    }

    /// <summary>Takes back the moves since the last <see cref="Keep"/>.</summary>
    public void Undo()
    {
        for (int move = moves.Count - 2; move >= 0; move -= 2)
        {
            ListSlots(moves[move]);
            Exchange(moves[move], moves[move + 1]);
        }

        Keep();
    }

    public void Dismiss(int free) => planes[(words + 3) * stride + free] = -1;

    /// <summary>Dismisses the cycles that lead to the class of this one, and drop one of its columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void DismissVariants(int free)
    {
        Vector256<int> low = Word(words, free), high = Word(words + 1, free);
        ref Vector256<int> lows = ref LowSignatures, highs = ref HighSignatures, dismissed = ref Dismissed;
        foreach (int slot in ListSlots(free))
        {
            ref var plane = ref Plane(slot >> 5);
            for (int at = 0; at < stride && pivotCosts[slot] < 0; at += Lanes)
            {
                var alike = Vector256.Equals(At(ref lows, at) ^ low | At(ref highs, at) ^ high, Vector256<int>.Zero);
                At(ref dismissed, at) |= alike & Has(At(ref plane, at), Vector256.Create(1 << slot));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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
    private static ref Vector256<int> At(ref Vector256<int> plane, int cycle) =>
        ref Unsafe.AddByteOffset(ref plane, (nuint)(uint)cycle * sizeof(int));

    [MethodImpl(Inline)]
    private static Vector256<int> Has(Vector256<int> word, Vector256<int> bit) => Vector256.Equals(word & bit, bit);

    /// <summary>The entries of a table that the low three bits of each lane name.</summary>
    [MethodImpl(Inline)]
    private static Vector256<int> LookUp(Vector256<int> table, Vector256<int> index) => Avx2.IsSupported
        ? Avx2.PermuteVar8x32(table, index)
        : Vector256.Shuffle(table, index & Vector256.Create(7));

    [MethodImpl(Inline)]
    private ref Vector256<int> Plane(int plane) => ref Unsafe.As<int, Vector256<int>>(
        ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(planes), plane * stride));

    [MethodImpl(Inline)]
    private Vector256<int> Word(int plane, int free) => Vector256.Create(planes[plane * stride + free]);

    [MethodImpl(Inline)]
    private unsafe void Transpose(Tableau solved, int[] weights)
    {
        var columns = solved.FreeColumns;
        nint count = words, step = stride, rowLength = 2 * solved.Words;
        fixed (ulong* cycles = solved.Cycles, signatures = solved.CycleSignatures)
        fixed (int* first = planes)
        {
            for (int free = 0; free < columns.Length; free++)
            {
                int* target = first + free, source = (int*)cycles + free * rowLength;
                for (nint word = 0; word < count; word++, target += step)
                    *target = source[word];
                target[0] = (int)signatures[free];
                target[step] = (int)(signatures[free] >> 32);
                target[2 * step] = freeCosts[free] = weights[frees[free] = columns[free]];
                target[3 * step] = 0;
            }
        }
    }

    /// <summary>Adds the costs of 32 slots to the cycles through them, three slots at a time from a table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Price(int word)
    {
        int first = 32 * word;
        Vector256<int> a = Table(first), b = Table(first + 3), c = Table(first + 6), d = Table(first + 9);
        Vector256<int> e = Table(first + 12), f = Table(first + 15), g = Table(first + 18), h = Table(first + 21);
        Vector256<int> i = Table(first + 24), j = Table(first + 27), k = Table(first + 30);
        ref Vector256<int> plane = ref Plane(word), changes = ref Changes;
        for (int at = 0; at < stride; at += Lanes)
        {
            var bits = At(ref plane, at);
            At(ref changes, at) += LookUp(a, bits) + LookUp(b, bits >>> 3) + LookUp(c, bits >>> 6)
                + LookUp(d, bits >>> 9) + LookUp(e, bits >>> 12) + LookUp(f, bits >>> 15) + LookUp(g, bits >>> 18)
                + LookUp(h, bits >>> 21) + LookUp(i, bits >>> 24) + LookUp(j, bits >>> 27) + LookUp(k, bits >>> 30);
        }
    }

    [MethodImpl(Inline)]
    private Vector256<int> Table(int slot)
    {
        ref int cost = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(pivotCosts), slot);
        return (Vector256.Create(cost) & Vector256.Create(0, -1, 0, -1, 0, -1, 0, -1))
            + (Vector256.Create(Unsafe.Add(ref cost, 1)) & Vector256.Create(0, 0, -1, -1, 0, 0, -1, -1))
            + (Vector256.Create(Unsafe.Add(ref cost, 2)) & Vector256.Create(0, 0, 0, 0, -1, -1, -1, -1));
    }

    [MethodImpl(Inline)]
    private Span<int> ListSlots(int free)
    {
        slots.Clear();
        for (int word = 0; word < words; word++)
        {
            for (int rest = planes[word * stride + free]; rest != 0; rest &= rest - 1)
                slots.Add(32 * word + BitOperations.TrailingZeroCount(rest));
        }

        return slots.Span;
    }

    /// <summary>
    /// Adds the cycle whose slots are listed. Each other cycle through the leaving pivot absorbs this one, so that it
    /// still leads to the solution that it led to before; the rest pay the opposite for each slot that they share.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Exchange(int free, int leaving)
    {
        int change = Change(free), length = stride;
        Vector256<int> low = Word(words, free), high = Word(words + 1, free), bit = Vector256.Create(1 << leaving);
        ref Vector256<int> lows = ref LowSignatures, highs = ref HighSignatures, changes = ref Changes;
        ref Vector256<int> absorbing = ref Absorbing, plane = ref Plane(leaving >> 5);
        Vector256<int> index = Vector256<int>.Indices, own = Vector256.Create(free), amount = Vector256.Create(change);
        for (int at = 0; at < length; at += Lanes, index += Vector256.Create(Lanes))
        {
            var absorbs = At(ref absorbing, at) = Has(At(ref plane, at), bit) & ~Vector256.Equals(index, own);
            At(ref changes, at) -= amount & absorbs;
            At(ref lows, at) ^= low & absorbs;
            At(ref highs, at) ^= high & absorbs;
        }

        foreach (int slot in slots)
        {
            if (slot == leaving)
                continue;
            plane = ref Plane(slot >> 5);
            (bit, amount) = (Vector256.Create(1 << slot), Vector256.Create(2 * pivotCosts[slot]));
            pivotCosts[slot] = -pivotCosts[slot];
            for (int at = 0; at < length; at += Lanes)
            {
                Vector256<int> word = At(ref plane, at), absorbs = At(ref absorbing, at);
                At(ref changes, at) -= amount & Has(word & ~absorbs, bit);
                At(ref plane, at) = word ^ bit & absorbs;
            }
        }

        (pivotCosts[leaving], freeCosts[free]) = (-freeCosts[free], -pivotCosts[leaving]);
        (pivots[leaving], frees[free]) = (frees[free], pivots[leaving]);
        planes[(words + 2) * stride + free] = -change;
        Weight += change;
    }
}
