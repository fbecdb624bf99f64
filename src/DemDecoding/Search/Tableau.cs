using System.Runtime.CompilerServices;

namespace DemDecoding.Search;

/// <summary>
/// A linear system after elimination: a basis of pivot columns, the one solution made of pivots, and for each free
/// column its cycle, the pivots that together with it flip no check. Every other solution is that one plus some cycles.
/// </summary>
/// <remarks>Rows of bits are indexed by slot. A slot holds at most one pivot.</remarks>
internal sealed class Tableau
{
    private int[] pivotColumns = [];
    private int[] freeColumns = [];
    private ulong[] cycles = [];
    private ulong[] cycleSignatures = [];
    private ulong[] solution = [];

    /// <summary>The length of every row of bits.</summary>
    public int Words { get; private set; }

    public int FreeCount { get; private set; }

    /// <summary>The column in each slot. Only the slots that a solution or a cycle names are sure to hold one.</summary>
    public Span<int> PivotColumns => pivotColumns.AsSpan(0, Words * 64);

    /// <summary>The free columns, in the order in which they were added.</summary>
    public ReadOnlySpan<int> FreeColumns => freeColumns.AsSpan(0, FreeCount);

    /// <summary>How each cycle, with its free column, changes the logical class.</summary>
    public ReadOnlySpan<ulong> CycleSignatures => cycleSignatures.AsSpan(0, FreeCount);

    public Span<ulong> Solution => solution.AsSpan(0, Words);

    /// <summary>The logical class of <see cref="Solution"/>.</summary>
    public ulong SolutionSignature { get; set; }

    /// <summary>The degeneracy test: no free column changes the logical class, so all solutions predict the same.</summary>
    public bool IsDegenerate => !CycleSignatures.ContainsAnyExcept(0UL);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<ulong> Cycle(int free) => cycles.AsSpan(free * Words, Words);

    public void Reset(int slots)
    {
        Words = Bits.WordsFor(slots);
        FreeCount = 0;
        Scratch.Reserve(ref pivotColumns, Words * 64);
        Scratch.Reserve(ref solution, Words);
    }

    /// <summary>A cleared row in which to build the next cycle. <see cref="KeepCycle"/> makes it count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<ulong> DraftCycle()
    {
        Scratch.Reserve(ref cycles, checked((FreeCount + 1) * Words));
        var draft = Cycle(FreeCount);
        Bits.Clear(draft);
        return draft;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void KeepCycle(int column, ulong signature)
    {
        Scratch.Reserve(ref freeColumns, FreeCount + 1);
        Scratch.Reserve(ref cycleSignatures, FreeCount + 1);
        freeColumns[FreeCount] = column;
        cycleSignatures[FreeCount++] = signature;
    }

    /// <summary>
    /// Adds a cycle to the solution, and swaps its free column with the pivot in <paramref name="slot"/>, so that the
    /// solution is again made of pivots alone. That slot must be in both the cycle and the solution.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Exchange(int free, int slot)
    {
        var cycle = Cycle(free);
        ulong signature = cycleSignatures[free];
        Bits.Flip(cycle, slot);
        for (int other = 0; other < FreeCount; other++)
        {
            if (Bits.Get(Cycle(other), slot))
            {
                Bits.Xor(Cycle(other), cycle);
                cycleSignatures[other] ^= signature;
            }
        }

        Bits.Xor(Solution, cycle);
        SolutionSignature ^= signature;
        Bits.Flip(cycle, slot);
        (pivotColumns[slot], freeColumns[free]) = (freeColumns[free], pivotColumns[slot]);
    }
}
