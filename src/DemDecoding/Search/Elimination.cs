using System.Numerics;
using System.Runtime.CompilerServices;

namespace DemDecoding.Search;

/// <summary>
/// Gaussian elimination over GF(2), one column at a time. A column becomes a pivot unless the columns before it span
/// it, so adding the least reliable first gives the basis that ordered-statistics decoding wants.
/// </summary>
/// <remarks>
/// Each check gets a slot when first touched. A slot is open, and stands for its check's unit vector, until a pivot
/// column takes it. Each touched check keeps its expansion: the slots that sum to its unit vector. The sum of a
/// column's expansions therefore names no open slot exactly when the pivots span that column.
/// </remarks>
/// <param name="checks">The whole check matrix; any subset of its columns can be added.</param>
/// <param name="signatures">The <see cref="LogicalSignatures"/> of its columns.</param>
internal sealed class Elimination(SparseBinaryMatrix checks, ulong[] signatures)
{
    private readonly int[] slotPlusOne = new int[checks.RowCount];
    private readonly int[] checkInSlot = new int[checks.RowCount];
    private readonly ulong[] expansionSignatures = new ulong[checks.RowCount];
    private ulong[] expansions = [];
    private ulong[] dependents = [];
    private ulong[] open = [];
    private ulong[] unmet = [];
    private int slotCount;
    private int words;

    /// <summary>The result so far. Once it is changed from outside, only <see cref="Reset"/> may follow.</summary>
    public Tableau Tableau { get; } = new();

    /// <summary>The number of checks touched so far.</summary>
    public int SlotCount => slotCount;

    private Span<ulong> Open => open.AsSpan(0, words);

    /// <summary>Starts an empty system whose columns and syndrome together touch at most this many checks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reset(int checkCapacity)
    {
        foreach (int check in checkInSlot.AsSpan(0, slotCount))
            slotPlusOne[check] = 0;
        slotCount = 0;

        int slots = Math.Min(checkCapacity, checks.RowCount);
        Tableau.Reset(slots);
        words = Tableau.Words;
        Scratch.Reserve(ref expansions, checked(slots * words));
        Scratch.Reserve(ref dependents, slots * words);
        Scratch.Reserve(ref open, words);
        Scratch.Reserve(ref unmet, words);
        expansions.AsSpan(0, slots * words).Clear();
        dependents.AsSpan(0, slots * words).Clear();
        Open.Fill(ulong.MaxValue);
        for (int slot = 0; slot < slots; slot++)
        {
            Bits.Flip(Expansion(slot), slot);
            Bits.Flip(Dependents(slot), slot);
            expansionSignatures[slot] = 0;
        }
    }

    /// <summary>Adds columns in order, each as a pivot or else as a free column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<int> columns)
    {
        foreach (int column in columns)
        {
            var sum = Tableau.DraftCycle();
            ulong signature = signatures[column] ^ Expand(checks.Column(column), sum);
            if (Bits.Intersect(sum, Open))
                Tableau.PivotColumns[Pivot(sum, signature)] = column;
            else
                Tableau.KeepCycle(column, signature);
        }
    }

    /// <summary>
    /// Sets the tableau's solution for these violated checks. Where none exists, it returns false and sets the pivots
    /// that explain part of them; more columns can then be added.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Solve(ReadOnlySpan<int> syndrome)
    {
        var solution = Tableau.Solution;
        Bits.Clear(solution);
        Tableau.SolutionSignature = Expand(syndrome, solution);
        if (!Bits.Intersect(solution, Open))
            return true;

        for (int word = 0; word < solution.Length; word++)
            (unmet[word], solution[word]) = (solution[word] & open[word], solution[word] & ~open[word]);
        return false;
    }

    /// <summary>
    /// After <see cref="Solve"/> has failed, appends the checks to blame. They fall into sets, each of which every
    /// column so far touches an even number of times and the syndrome an odd number: only a column at one can help.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AppendUnmetChecks(IntList blamed)
    {
        var union = Tableau.DraftCycle();
        foreach (int slot in Bits.Ones(unmet.AsSpan(0, words)))
        {
            for (int word = 0; word < words; word++)
                union[word] |= dependents[slot * words + word];
        }

        foreach (int slot in Bits.Ones(union))
            blamed.Add(checkInSlot[slot]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Expand(ReadOnlySpan<int> touchedChecks, Span<ulong> sum)
    {
        ulong signature = 0;
        foreach (int check in touchedChecks)
        {
            if (slotPlusOne[check] == 0)
            {
                checkInSlot[slotCount] = check;
                slotPlusOne[check] = ++slotCount;
            }

            int slot = slotPlusOne[check] - 1;
            Bits.Xor(sum, Expansion(slot));
            signature ^= expansionSignatures[slot];
        }

        return signature;
    }

    /// <summary>Gives a column the newest open slot of its sum, on which the fewest expansions tend to depend.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Pivot(Span<ulong> sum, ulong signature)
    {
        int word = (slotCount - 1) >> 6;
        while ((sum[word] & open[word]) == 0)
            word--;
        int slot = word * 64 + BitOperations.Log2(sum[word] & open[word]);
        Bits.Flip(sum, slot);
        Bits.Flip(Open, slot);

        var affected = Dependents(slot);
        foreach (int dependent in Bits.Ones(affected))
        {
            Bits.Xor(Expansion(dependent), sum);
            expansionSignatures[dependent] ^= signature;
        }

        for (; word >= 0; word--)
        {
            for (ulong rest = sum[word] & open[word]; rest != 0; rest &= rest - 1)
                Bits.Xor(Dependents(word * 64 + BitOperations.TrailingZeroCount(rest)), affected);
        }

        return slot;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<ulong> Expansion(int slot) => expansions.AsSpan(slot * words, words);

    /// <summary>The slots whose expansions name this open slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<ulong> Dependents(int slot) => dependents.AsSpan(slot * words, words);
}
