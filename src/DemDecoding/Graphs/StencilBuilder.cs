using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DemDecoding.Graphs;

/// <summary>Takes the lists of some <see cref="Stencils{T}"/> in order, and finds the stencils that recur.</summary>
/// <typeparam name="T">An item, which is made of 32-bit words.</typeparam>
/// <param name="capacity">The most lists.</param>
/// <param name="shares">If not, each list has a stencil of its own, which may be changed later.</param>
internal sealed class StencilBuilder<T>(int capacity, bool shares = true)
    where T : unmanaged
{
    /// <summary>Where the last stencil with each hash begins. A collision only stores a stencil twice.</summary>
    private readonly int[] recent = new int[Math.Clamp(capacity, 1, 1 << 16)];
    private readonly Placement[] placements = new Placement[capacity];
    private T[] items = new T[2];
    private int[] ends = [0];
    private int count, open = 1, end = 1;

    public ReadOnlySpan<Placement> Placements => placements.AsSpan(0, count);

    public ReadOnlySpan<T> Items => items.AsSpan(0, open + 1);

    /// <summary>Where each stencil ends, at the place where it begins.</summary>
    public ReadOnlySpan<int> Ends => ends;

    /// <summary>Adds an item to the open list, and returns its place, which holds unless stencils are shared.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(T item)
    {
        Scratch.Reserve(ref items, end + 2);
        items[end] = item;
        return end++;
    }

    /// <summary>Ends the open list, and returns where its stencil begins. An empty one keeps the last origin.</summary>
    public int Close(int origin)
    {
        int start = open;
        if (end == open)
        {
            (start, origin) = (0, count > 0 ? placements[count - 1].Origin : 0);
        }
        else if (shares)
        {
            ref int known = ref recent[HashOf(Words(open, end)) * (ulong)recent.Length >> 32];
            start = known = Words(known, ends[known]).SequenceEqual(Words(open, end)) ? known : open;
        }

        if (start == open)
        {
            Scratch.Reserve(ref ends, open + 1);
            (ends[start], open) = (end, end);
        }

        (end, placements[count++]) = (open, new Placement(origin, start));
        return start;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint HashOf(ReadOnlySpan<int> words)
    {
        ulong sum = 1;
        foreach (int word in words)
            sum = sum * 8191 + (uint)word;
        return (uint)Hash.Of(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<int> Words(int first, int last) => MemoryMarshal.Cast<T, int>(items.AsSpan(first, last - first));
}
