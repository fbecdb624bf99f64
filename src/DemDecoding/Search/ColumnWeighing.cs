namespace DemDecoding.Search;

/// <summary>Weighs a candidate as the sum of its columns' weights, which may be negative.</summary>
/// <remarks>
/// A column's slope is the change in weight when it flips. A cycle's relief is the most that its pivots can save: the
/// sum of their negative slopes, negated. A flip updates the reliefs of only the cycles that share a pivot with it.
/// </remarks>
internal sealed class ColumnWeighing : IWeighing
{
    private Tableau tableau = null!;
    private int[] pivotSlopes = [], freeSlopes = [], reliefs = [], fullChanges = [];
    private ulong[] cyclesOfSlots = [];
    private int wordsPerSlot;
    private long totalRelief;

    /// <summary>Starts from the order-0 solution.</summary>
    public void Load(Tableau tableau, ReadOnlySpan<int> weights)
    {
        this.tableau = tableau;
        int slots = tableau.Words * 64, count = tableau.FreeCount;
        wordsPerSlot = (count + 63) / 64;
        Scratch.Reserve(ref pivotSlopes, slots);
        Scratch.Reserve(ref freeSlopes, count);
        Scratch.Reserve(ref reliefs, count);
        Scratch.Reserve(ref fullChanges, count);
        Scratch.Reserve(ref cyclesOfSlots, checked(slots * wordsPerSlot));
        cyclesOfSlots.AsSpan(0, slots * wordsPerSlot).Clear();
        pivotSlopes.AsSpan(0, slots).Clear();

        for (int cycle = 0; cycle < count; cycle++)
        {
            int relief = 0, fullChange = freeSlopes[cycle] = weights[tableau.FreeColumns[cycle]];
            foreach (int slot in Bits.Ones(tableau.Cycle(cycle)))
            {
                int weight = weights[tableau.PivotColumns[slot]];
                int slope = pivotSlopes[slot] = Bits.Get(tableau.Solution, slot) ? -weight : weight;
                relief += Math.Max(-slope, 0);
                fullChange += Math.Abs(slope);
                Bits.Flip(CyclesOf(slot), cycle);
            }

            (reliefs[cycle], fullChanges[cycle]) = (relief, fullChange);
        }

        totalRelief = 0;
        foreach (int slope in pivotSlopes.AsSpan(0, slots))
            totalRelief += Math.Max(-slope, 0);
    }

    public void Flip(int cycle)
    {
        foreach (int slot in Bits.Ones(tableau.Cycle(cycle)))
        {
            int slope = pivotSlopes[slot];
            pivotSlopes[slot] = -slope;
            totalRelief += slope;
            foreach (int other in Bits.Ones(CyclesOf(slot)))
                reliefs[other] += slope;
        }
    }

    public void Changes(ReadOnlySpan<int> cycles, Span<int> changes)
    {
        for (int index = 0; index < cycles.Length; index++)
            changes[index] = fullChanges[cycles[index]] - 2 * reliefs[cycles[index]];
    }

    public long Savings(ReadOnlySpan<int> cycles, Span<int> savings)
    {
        long most = totalRelief;
        for (int index = 0; index < cycles.Length; index++)
        {
            int slope = freeSlopes[cycles[index]];
            savings[index] = reliefs[cycles[index]] - slope;
            most += Math.Max(-slope, 0);
        }

        return most;
    }

    private Span<ulong> CyclesOf(int slot) => cyclesOfSlots.AsSpan(slot * wordsPerSlot, wordsPerSlot);
}
