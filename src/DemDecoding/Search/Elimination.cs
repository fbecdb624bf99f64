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
internal sealed unsafe class Elimination(PackedColumns matrix)
{
    /// <summary>The work of a word of the tableau. It is dear, so that a budget also bounds the memory.</summary>
    private const int WorkPerWord = 32;

    private readonly DistinctList slots = new(matrix.CheckCount);
    private readonly int[] slotOf = [.. new int[matrix.CheckCount], -1];
    private readonly ulong[] expansionSignatures = new ulong[matrix.CheckCount + 1];
    private Quad[] gathered = [];

    /// <summary>The dependents of an open slot are the slots whose expansions name it.</summary>
    private ulong[] expansions = [], dependents = [], open = [], unmet = [];
    private int words;

    /// <summary>The result of the last run.</summary>
    public Tableau Tableau { get; } = new();

    /// <summary>
    /// Eliminates some columns in order, and sets the tableau's solution for these violated checks. Where none exists,
    /// it returns false and sets the pivots that explain part of them.
    /// </summary>
    public bool Run(ReadOnlySpan<int> columns, ReadOnlySpan<int> syndrome)
    {
        var budget = Budget.Unlimited();
        return Run(matrix.Gather(columns, ref gathered), syndrome, ref budget) is true;
    }

    /// <summary>The same for columns that are already gathered. It returns null if the budget forbids it.</summary>
    [MethodImpl(Kernel.Options)]
    public bool? Run(ReadOnlySpan<Quad> quads, ReadOnlySpan<int> syndrome, ref Budget budget)
    {
        slots.Clear();
        slots.Add(quads, matrix.HasHyperedges);
        slots.Add(syndrome);
        if (!budget.Spend(WorkPerWord * (quads.Length + (long)slots.Count) * (slots.Count / 64 + 1)))
            return null;
        Tableau.Reset(slots.Count, quads.Length);
        slots.Number(slotOf);
        Reset(slots.Count);

        // Most clusters fit one vector, and a width that is a constant takes the loops away.
        if (words == Vector<ulong>.Count)
            Add(quads, Vector<ulong>.Count);
        else
            Add(quads, words);

        var solution = Tableau.Solution;
        solution.Clear();
        foreach (int check in syndrome)
            Bits.Xor(solution, expansions.AsSpan((slotOf[check] + 1) * words, words));
        for (int word = 0; word < words; word++)
            (unmet[word], solution[word]) = (solution[word] & open[word], solution[word] & ~open[word]);
        return !unmet.AsSpan(0, words).ContainsAnyExcept(0UL);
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
                blamed.Add(slots.Span[word * 64 + BitOperations.TrailingZeroCount(union)]);
        }
    }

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
        open.AsSpan(0, words).Fill(ulong.MaxValue);
        for (int slot = 0; slot < capacity; slot++)
            expansions[(slot + 1) * words + (slot >> 6)] = dependents[slot * words + (slot >> 6)] = 1UL << slot;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(ReadOnlySpan<Quad> quads, nint width)
    {
        fixed (int* slot = slotOf)
        fixed (ulong* rows = expansions, rowSignatures = expansionSignatures, isOpen = open, cycles = Tableau.Cycles)
        fixed (ulong* dependent = dependents)
        {
            ulong* expansion = rows + width, expansionSignature = rowSignatures + 1, sum = cycles;
            ulong signature = 0;
            var carried = Vector<ulong>.Zero;
            foreach (ref readonly var quad in quads)
            {
                nint a = slot[quad.A], b = slot[quad.B], c = slot[quad.C], d = slot[quad.D];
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
                    int taken = Pivot(sum, signature, expansion, expansionSignature, isOpen, dependent, width);
                    Tableau.PivotColumns[taken] = quad.Column;
                }

                (signature, carried) = (0, Vector<ulong>.Zero);
            }
        }
    }

    /// <summary>Gives a column the newest open slot of its sum, which tends to have the fewest dependents.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Pivot(
        ulong* sum, ulong signature, ulong* expansion, ulong* signatures, ulong* isOpen, ulong* dependent, nint width)
    {
        nint last = (slots.Count - 1) >> 6, top = last;
        while ((sum[top] & isOpen[top]) == 0)
            top--;
        int slot = (int)top * 64 + BitOperations.Log2(sum[top] & isOpen[top]);
        isOpen[top] ^= 1UL << slot;
        ulong* affected = dependent + slot * width;
        for (nint word = 0; word <= top; word++)
        {
            for (ulong rest = sum[word] & isOpen[word]; rest != 0; rest &= rest - 1)
                Xor(dependent + (word * 64 + BitOperations.TrailingZeroCount(rest)) * width, affected, width);
        }

        sum[top] ^= 1UL << slot;
        for (nint word = top; word <= last; word++)
        {
            for (ulong rest = affected[word]; rest != 0; rest &= rest - 1)
            {
                nint other = word * 64 + BitOperations.TrailingZeroCount(rest);
                Xor(expansion + other * width, sum, width);
                signatures[other] ^= signature;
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
}
