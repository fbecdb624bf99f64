using System.Runtime.CompilerServices;

namespace DemDecoding.Graphs;

/// <summary>The checks that some columns and events touch, each with a slot, in the order in which they came.</summary>
internal sealed class CheckSlots(PackedColumns matrix)
{
    private readonly Marks isListed = new(matrix.CheckCount + 1);
    private readonly int[] checks = new int[matrix.CheckCount + 1], slots = new int[matrix.CheckCount + 1];

    /// <summary>Lowering it drops the last checks, which cannot be added again.</summary>
    public int Count { get; set; }

    public ReadOnlySpan<int> Checks => checks.AsSpan(0, Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        Count = 0;
        isListed.Clear();
        Bar([matrix.CheckCount]);
    }

    /// <summary>Keeps some checks from getting a slot, unless they have one. The padding is always barred.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Bar(ReadOnlySpan<int> barred)
    {
        foreach (int check in barred)
            isListed.Add(check);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<int> more)
    {
        var (count, list, marks) = (Count, checks, isListed);
        foreach (int check in more)
            count += marks.Add(list[count] = check) ? 1 : 0;
        Count = count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<Quad> quads)
    {
        var (count, list, marks, wide) = (Count, checks, isListed, matrix.HasHyperedges);
        foreach (ref readonly var quad in quads)
        {
            count += marks.Add(list[count] = quad.A) ? 1 : 0;
            count += marks.Add(list[count] = quad.B) ? 1 : 0;
            if (!wide)
                continue;
            count += marks.Add(list[count] = quad.C) ? 1 : 0;
            count += marks.Add(list[count] = quad.D) ? 1 : 0;
        }

        Count = count;
    }

    /// <summary>The slot of each check that has one, and -1 for the padding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int[] Number()
    {
        for (int slot = 0; slot < Count; slot++)
            slots[checks[slot]] = slot;
        slots[^1] = -1;
        return slots;
    }
}
