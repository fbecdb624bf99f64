using System.Numerics;
using System.Runtime.CompilerServices;
using DemDecoding.Contracts;
using DemDecoding.Graphs;

namespace DemDecoding.Search;

/// <summary>
/// Gaussian elimination over GF(2), one column at a time. A column becomes a pivot unless the columns before it span
/// it, so adding the least reliable first gives the basis that ordered-statistics decoding wants.
/// </summary>
/// <remarks>
/// Each check gets a slot when first touched. A slot is open, and stands for its check's unit vector, until a pivot
/// column takes it. Each touched check keeps its expansion: the slots that sum to its unit vector. The sum of a
/// column's expansions therefore names no open slot exactly when the pivots span that column.
/// <para>
/// Unchecked. Slots are below the capacity, for which every matrix has a row of <c>words</c> words, a whole number of
/// vectors. The expansions have one more row, of zeros, before the first: that of the padding.
/// </para>
/// </remarks>
/// <param name="matrix">The whole check matrix; any subset of its columns can be eliminated.</param>
internal sealed unsafe class Elimination(PackedColumns matrix)
{
    /// <summary>The work of a word of the tableau. It is dear, so that a budget also bounds the memory.</summary>
    private const int WorkPerWord = 32;

    private readonly CheckSlots slots = new(matrix);
    private readonly ulong[] expansionSignatures = new ulong[matrix.CheckCount + 1];
    private Quad[] gathered = [];
    private ulong[] expansions = [];

    /// <summary>For each open slot, the slots whose expansions name it.</summary>
    private ulong[] dependents = [];
    private ulong[] open = [];
    private ulong[] unmet = [];
    private int words;

    /// <summary>The result of the last run.</summary>
    public Tableau Tableau { get; } = new();

    /// <summary>
    /// Eliminates columns in order, and sets the tableau's solution for these violated checks. Where none exists, it
    /// returns false and sets the pivots that explain part of them.
    /// </summary>
    public bool Run(ReadOnlySpan<int> columns, ReadOnlySpan<int> syndrome)
    {
        var budget = Budget.Unlimited();
        return Run(matrix.Gather(columns, ref gathered), syndrome, ref budget) is true;
    }

    /// <summary>The same for columns that are already gathered. It returns null if the budget forbids it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool? Run(ReadOnlySpan<Quad> quads, ReadOnlySpan<int> syndrome, ref Budget budget)
    {
        slots.Clear();
        slots.Add(quads);
        slots.Add(syndrome);
        if (!budget.Spend(WorkPerWord * (quads.Length + (long)slots.Count) * (slots.Count / 64 + 1)))
            return null;
        Tableau.Reset(slots.Count, quads.Length);
        int[] slotOf = slots.Number();
        Reset(slots.Count);
        Add(quads, slotOf);
        return Solve(syndrome, slotOf);
    }

    /// <summary>
    /// After a run has failed, appends the checks to blame. They fall into sets, each of which every column so far
    /// touches an even number of times and the syndrome an odd number: only a column at one of them can help.
    /// </summary>
    public void AppendUnmetChecks(IntList blamed)
    {
        for (int word = 0; word < words; word++)
        {
            ulong union = 0;
            foreach (int slot in Bits.Ones(unmet.AsSpan(0, words)))
                union |= dependents[slot * words + word];
            for (; union != 0; union &= union - 1)
                blamed.Add(slots.Checks[word * 64 + BitOperations.TrailingZeroCount(union)]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reset(int capacity)
    {
        words = Tableau.Words;
        Scratch.Reserve(ref expansions, checked((capacity + 1) * words));
        Scratch.Reserve(ref dependents, capacity * words);
        Scratch.Reserve(ref open, words);
        Scratch.Reserve(ref unmet, words);
        expansions.AsSpan(0, (capacity + 1) * words).Clear();
        dependents.AsSpan(0, capacity * words).Clear();
        expansionSignatures.AsSpan(0, capacity + 1).Clear();
        for (int word = 0; word < words; word++)
            open[word] = ulong.MaxValue;
        for (int slot = 0; slot < capacity; slot++)
            expansions[(slot + 1) * words + (slot >> 6)] = dependents[slot * words + (slot >> 6)] = 1UL << slot;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(ReadOnlySpan<Quad> quads, int[] numbers)
    {
        nint width = words;
        fixed (int* slotOf = numbers)
        fixed (ulong* rows = expansions, rowSignatures = expansionSignatures, isOpen = open, cycles = Tableau.Cycles)
        {
            ulong* expansion = rows + width, expansionSignature = rowSignatures + 1, sum = cycles;
            ulong signature = 0;
            var carried = Vector<ulong>.Zero;
            foreach (ref readonly var quad in quads)
            {
                nint a = slotOf[quad.A], b = slotOf[quad.B], c = slotOf[quad.C], d = slotOf[quad.D];
                signature ^= expansionSignature[a] ^ expansionSignature[b];
                signature ^= expansionSignature[c] ^ expansionSignature[d];
                var anyOpen = Vector<ulong>.Zero;
                for (nint word = 0; word < width; word += Vector<ulong>.Count)
                {
                    ulong* at = expansion + word;
                    var part = Vector.Load(at + a * width) ^ Vector.Load(at + b * width) ^ Vector.Load(at + c * width)
                        ^ Vector.Load(at + d * width) ^ Vector.Load(sum + word) & carried;
                    part.Store(sum + word);
                    anyOpen |= part & Vector.Load(isOpen + word);
                }

                carried = Vector<ulong>.AllBitsSet;
                if (!quad.IsLast)
                    continue;

                signature ^= quad.Signature;
                if (anyOpen == Vector<ulong>.Zero)
                {
                    Tableau.KeepCycle(quad.Column, signature);
                    sum += width;
                }
                else
                {
                    Tableau.PivotColumns[Pivot(sum, signature, expansion, expansionSignature, isOpen)] = quad.Column;
                }

                (signature, carried) = (0, Vector<ulong>.Zero);
            }
        }
    }

    /// <summary>
    /// Gives a column the newest open slot of its sum, on which the fewest expansions tend to depend.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Pivot(ulong* sum, ulong signature, ulong* expansion, ulong* expansionSignature, ulong* isOpen)
    {
        nint width = words, top = (slots.Count - 1) >> 6;
        while ((sum[top] & isOpen[top]) == 0)
            top--;
        int slot = (int)top * 64 + BitOperations.Log2(sum[top] & isOpen[top]);
        isOpen[top] ^= 1UL << slot;

        fixed (ulong* dependent = dependents)
        {
            ulong* affected = dependent + slot * width;
            for (nint word = 0; word <= top; word++)
            {
                for (ulong rest = sum[word] & isOpen[word]; rest != 0; rest &= rest - 1)
                    Xor(dependent + (word * 64 + BitOperations.TrailingZeroCount(rest)) * width, affected, width);
            }

            sum[top] ^= 1UL << slot;
            for (nint word = top, last = (slots.Count - 1) >> 6; word <= last; word++)
            {
                for (ulong rest = affected[word]; rest != 0; rest &= rest - 1)
                {
                    nint other = word * 64 + BitOperations.TrailingZeroCount(rest);
                    Xor(expansion + other * width, sum, width);
                    expansionSignature[other] ^= signature;
                }
            }
        }

        return slot;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Xor(ulong* target, ulong* source, nint width)
    {
        for (nint word = 0; word < width; word += Vector<ulong>.Count)
            (Vector.Load(target + word) ^ Vector.Load(source + word)).Store(target + word);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Solve(ReadOnlySpan<int> syndrome, int[] slotOf)
    {
        var solution = Tableau.Solution;
        Bits.Clear(solution);
        Tableau.SolutionSignature = 0;
        foreach (int check in syndrome)
        {
            int row = slotOf[check] + 1;
            Bits.Xor(solution, expansions.AsSpan(row * words, words));
            Tableau.SolutionSignature ^= expansionSignatures[row];
        }

        if (!Bits.Intersect(solution, open.AsSpan(0, words)))
            return true;
        for (int word = 0; word < words; word++)
            (unmet[word], solution[word]) = (solution[word] & open[word], solution[word] & ~open[word]);
        return false;
    }
}
