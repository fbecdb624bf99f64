using System.Runtime.CompilerServices;

namespace DemDecoding.Graphs;

/// <summary>Checks or columns, each once, in the order in which they came. It is emptied in constant time.</summary>
/// <remarks>Unchecked: an item is at most the capacity, which itself stands for padding and is never listed.</remarks>
internal sealed unsafe class DistinctList(int capacity)
{
    private readonly Marks marks = new(capacity + 1);
    private readonly int[] items = Scratch.Room(capacity + 1);

    /// <summary>Lowering it drops the last items, which cannot be added again.</summary>
    public int Count { get; set; }

    public ReadOnlySpan<int> Span => items.AsSpan(0, Count);

    public bool Contains(int item) => marks.Contains(item);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        Count = 0;
        marks.Clear();
    }

    /// <summary>Keeps some items from being listed, unless they are already.</summary>
    public void Bar(ReadOnlySpan<int> barred)
    {
        foreach (int item in barred)
            marks.Add(item);
    }

    /// <summary>Adds an item if it is wanted, without a branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int item, bool wanted = true)
    {
        ref ushort stamp = ref marks.Stamps[items[Count] = item];
        int change = marks.Current - stamp & -(wanted ? 1 : 0);
        stamp += (ushort)change;
        Count += -change >>> 31;
    }

    [MethodImpl(Kernel.Options)]
    public void Add(ReadOnlySpan<int> more)
    {
        fixed (ushort* stamp = marks.Stamps)
        fixed (int* first = items)
        {
            int* next = first + Count;
            nuint now = marks.Current;
            foreach (int item in more)
                next = Append(next, item, stamp, now);
            Count = (int)(next - first);
        }
    }

    /// <summary>Adds the checks of some columns. Unless they are wide, the last two of each record only pad.</summary>
    [MethodImpl(Kernel.Options)]
    public void Add(ReadOnlySpan<Quad> quads, bool wide)
    {
        fixed (ushort* stamp = marks.Stamps)
        fixed (int* first = items)
        fixed (Quad* all = quads)
        {
            int* next = first + Count;
            nuint now = marks.Stamps[^1] = marks.Current;
            for (Quad* quad = all, end = all + quads.Length; quad < end; quad++)
            {
                next = Append(Append(next, quad->A, stamp, now), quad->B, stamp, now);
                if (wide)
                    next = Append(Append(next, quad->C, stamp, now), quad->D, stamp, now);
            }

            Count = (int)(next - first);
        }
    }

    /// <summary>Writes the place of each item into a table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Number(int[] places)
    {
        var listed = Span;
        for (int place = 0; place < listed.Length; place++)
            places[listed[place]] = place;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int* Append(int* next, int item, ushort* stamps, nuint now)
    {
        nuint isNew = stamps[(uint)item] - now >> 8 * sizeof(nuint) - 1;
        (*next, stamps[(uint)item]) = (item, (ushort)now);
        return next + isNew;
    }
}
