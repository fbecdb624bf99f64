using System.Runtime.CompilerServices;

namespace DemDecoding.Search;

/// <summary>
/// A linear system after elimination: a basis of pivot columns, the one solution made of pivots, and for each free
/// column its cycle, the pivots that together with it flip no check. Every other solution is that one plus some cycles.
/// </summary>
/// <remarks>Rows of bits are indexed by slot. A slot holds at most one pivot.</remarks>
internal sealed class Tableau
{
    private int[] pivotColumns = [], freeColumns = [];
    private ulong[] cycles = [], cycleSignatures = [], solution = [];

    /// <summary>The length of every row of bits.</summary>
    public int Words { get; private set; }

    public int SlotCount { get; private set; }

    /// <summary>The cycles, a row each, and after them the room for more.</summary>
    public Span<ulong> Cycles => cycles;

    public int FreeCount { get; private set; }

    /// <summary>The column in each slot. Only those that a solution or a cycle names are sure to hold one.</summary>
    public Span<int> PivotColumns => pivotColumns.AsSpan(0, Words * 64);

    /// <summary>The free columns, in the order in which they were added.</summary>
    public ReadOnlySpan<int> FreeColumns => freeColumns.AsSpan(0, FreeCount);

    /// <summary>How each cycle, with its free column, changes the logical class.</summary>
    public ReadOnlySpan<ulong> CycleSignatures => cycleSignatures.AsSpan(0, FreeCount);

    public Span<ulong> Solution => solution.AsSpan(0, Words);

    /// <summary>The degeneracy test: no cycle changes the logical class, so all solutions predict the same.</summary>
    public bool IsDegenerate => !CycleSignatures.ContainsAnyExcept(0UL);

    public Span<ulong> Cycle(int free) => cycles.AsSpan(free * Words, Words);

    /// <summary>Empties the tableau, and makes room for this many slots and columns.</summary>
    public void Reset(int slots, int columns)
    {
        (SlotCount, Words, FreeCount) = (slots, Bits.WordsFor(slots), 0);
        Scratch.Reserve(ref pivotColumns, Words * 64);
        Scratch.Reserve(ref solution, Words);
        Scratch.Reserve(ref cycles, checked(columns * Words));
        Scratch.Reserve(ref freeColumns, columns);
        Scratch.Reserve(ref cycleSignatures, columns);
    }

    /// <summary>Counts the next row of <see cref="Cycles"/> as the cycle of a free column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void KeepCycle(int column, ulong signature)
    {
        freeColumns[FreeCount] = column;
        cycleSignatures[FreeCount++] = signature;
    }
}
