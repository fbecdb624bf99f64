using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace DemDecoding.Search;

/// <summary>
/// A solution of an eliminated system, and what adding each cycle would do to its weight. A move adds one cycle and
/// exchanges its free column for a pivot, as the simplex method does; all the changes are then updated, not recomputed.
/// </summary>
/// <param name="weights">The weight of every column of the problem; at least 1.</param>
internal sealed class Neighbourhood(int[] weights)
{
    private const int Lanes = 16;

    private readonly IntList slots = new();
    private Tableau tableau = new();
    private int slotCount;
    private int words;
    private int vectors;

    /// <summary>For each slot, a row with a bit for each cycle through it.</summary>
    private ulong[] users = [];

    /// <summary>
    /// What flipping each pivot adds to the weight: its own weight, negated while it is in the solution.
    /// </summary>
    private int[] pivotCosts = [];
    private int[] freeCosts = [];
    private int[] changes = [];
    private int[] changesClass = [];

    public long Weight { get; private set; }

    public ulong Signature { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(Tableau solved)
    {
        (tableau, slotCount, Signature) = (solved, solved.SlotCount, solved.SolutionSignature);
        words = (solved.FreeCount + 63) / 64;
        vectors = (solved.FreeCount + Lanes - 1) / Lanes;
        Scratch.Reserve(ref users, checked(slotCount * words));
        Scratch.Reserve(ref pivotCosts, slotCount);
        Scratch.Reserve(ref freeCosts, words * 64);
        Scratch.Reserve(ref changes, words * 64);
        Scratch.Reserve(ref changesClass, words * 64);
        users.AsSpan(0, slotCount * words).Clear();
        for (int padding = solved.FreeCount; padding < vectors * Lanes; padding++)
            changes[padding] = int.MaxValue;

        var pivots = solved.PivotColumns;
        for (int slot = 0; slot < slotCount; slot++)
            pivotCosts[slot] = weights[pivots[slot]];
        Weight = 0;
        foreach (int slot in Bits.Ones(solved.Solution))
        {
            Weight += pivotCosts[slot];
            pivotCosts[slot] = -pivotCosts[slot];
        }

        var (costs, rows, width) = (pivotCosts, users, words);
        for (int free = 0; free < solved.FreeCount; free++)
        {
            int change = freeCosts[free] = weights[solved.FreeColumns[free]];
            foreach (int slot in solved.SlotsOf(free))
            {
                change += costs[slot];
                rows[slot * width + (free >> 6)] |= 1UL << free;
            }

            changes[free] = change;
            changesClass[free] = -(solved.CycleSignatures[free] != 0 ? 1 : 0);
        }
    }

    public int Change(int free) => changes[free];

    /// <summary>The cycle that adds least weight among those that do or do not change the class.</summary>
    /// <returns>Its index, or -1 when there is none.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Cheapest(bool changingClass)
    {
        var change = Vectors(changes);
        var logical = Vectors(changesClass);
        var wanted = Vector512.Create(changingClass ? -1 : 0);
        Vector512<int> least = Vector512.Create(int.MaxValue), where = Vector512.Create(
            -1), index = Vector512<int>.Indices;
        for (int at = 0; at < change.Length; at++, index += Vector512.Create(Lanes))
        {
            var better = Vector512.Equals(logical[at], wanted) & Vector512.LessThan(change[at], least);
            least = Vector512.ConditionalSelect(better, change[at], least);
            where = Vector512.ConditionalSelect(better, index, where);
        }

        var half = Vector256.Min(least.GetLower(), least.GetUpper());
        var quarter = Vector128.Min(half.GetLower(), half.GetUpper());
        int minimum = Math.Min(Math.Min(quarter[0], quarter[1]), Math.Min(quarter[2], quarter[3]));
        ulong lanes = Vector512.Equals(least, Vector512.Create(minimum)).ExtractMostSignificantBits();
        return where[BitOperations.TrailingZeroCount(lanes)];
    }

    /// <summary>Makes the most improving move inside the class until none improves.</summary>
    public void Descend()
    {
        while (Cheapest(changingClass: false) is int free and >= 0 && changes[free] < 0)
            Move(free);
    }

    /// <summary>Adds a cycle to the solution.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Move(int free)
    {
        slots.Clear();
        int leaving = -1, least = int.MaxValue;
        foreach (int slot in tableau.SlotsOf(free))
        {
            slots.Add(slot);
            if (pivotCosts[slot] < least)
                (leaving, least) = (slot, pivotCosts[slot]);
        }

        // A cycle through the leaving pivot absorbs this one, so it still leads to the solution that it led to before.
        int change = changes[free];
        var absorbing = Users(leaving);
        Bits.Flip(absorbing, free);
        foreach (int slot in slots)
        {
            if (slot != leaving)
                Reprice(Users(slot), absorbing, -2 * pivotCosts[slot]);
            pivotCosts[slot] = -pivotCosts[slot];
        }

        (pivotCosts[leaving], freeCosts[free]) = (-freeCosts[free], pivotCosts[leaving]);
        tableau.Exchange(free, leaving);
        Signature ^= tableau.CycleSignatures[free];
        foreach (int other in Bits.Ones(absorbing))
        {
            changes[other] -= change;
            changesClass[other] = -(tableau.Absorb(other, free, leaving) != 0 ? 1 : 0);
        }

        Bits.Flip(absorbing, free);
        Weight += change;
        changes[free] = -change;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyTo(Correction correction)
    {
        correction.Columns.Clear();
        AppendChosen(pivotCosts.AsSpan(0, slotCount), tableau.PivotColumns, correction.Columns);
        AppendChosen(freeCosts.AsSpan(0, tableau.FreeCount), tableau.FreeColumns, correction.Columns);
        (correction.Weight, correction.Signature) = (Weight, Signature);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AppendChosen(ReadOnlySpan<int> costs, ReadOnlySpan<int> columns, IntList chosen)
    {
        var vectors = MemoryMarshal.Cast<int, Vector512<int>>(costs);
        for (int at = 0; at < vectors.Length; at++)
        {
            for (ulong rest = vectors[at].ExtractMostSignificantBits(); rest != 0; rest &= rest - 1)
                chosen.Add(columns[at * Lanes + BitOperations.TrailingZeroCount(rest)]);
        }

        for (int at = vectors.Length * Lanes; at < costs.Length; at++)
        {
            if (costs[at] < 0)
                chosen.Add(columns[at]);
        }
    }

    /// <summary>
    /// Adds to the change of each cycle through a slot, but the absorbing ones, which enter or leave the slot.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reprice(Span<ulong> through, ReadOnlySpan<ulong> absorbing, int amount)
    {
        Vector512<int> low = Vector512.Create(
            1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768), high = low << Lanes;
        var step = Vector512.Create(amount);
        for (int word = 0; word < through.Length; word++)
        {
            ulong repriced = through[word] & ~absorbing[word];
            through[word] ^= absorbing[word];
            if (repriced == 0)
                continue;
            var change = MemoryMarshal.Cast<int, Vector512<int>>(changes.AsSpan(word * 64, 64));
            Vector512<int> first = Vector512.Create((int)repriced), second = Vector512.Create((int)(repriced >> 32));
            change[0] += Vector512.Equals(first & low, low) & step;
            change[1] += Vector512.Equals(first & high, high) & step;
            change[2] += Vector512.Equals(second & low, low) & step;
            change[3] += Vector512.Equals(second & high, high) & step;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<ulong> Users(int slot) => users.AsSpan(slot * words, words);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Vector512<int>> Vectors(int[] values) =>
        MemoryMarshal.Cast<int, Vector512<int>>(values.AsSpan(0, vectors * Lanes));
}
