using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DemDecoding.Graphs;

/// <summary>
/// A list for each check or column, as an origin and a stencil: items whose numbers are counted from that origin. A
/// code's lattice and its rounds repeat a few stencils. Each is stored once, so they stay in the processor's cache
/// however long the model is.
/// </summary>
/// <typeparam name="T">An item, which is made of 32-bit words.</typeparam>
/// <param name="count">The number of lists. Each is empty until it is closed.</param>
/// <param name="shares">If not, each list has a stencil of its own, which may be changed later.</param>
internal sealed class Stencils<T>(int count, bool shares = true)
    where T : unmanaged
{
    /// <summary>Where the last stencil with each hash begins. A collision only stores a stencil twice.</summary>
    private readonly int[] recent = new int[Math.Clamp(count, 1, 1 << 16)];

    /// <summary>The empty stencil begins at 0, and the others from 1.</summary>
    private T[] items = new T[2];
    private int[] ends = [0];
    private int open = 1, end = 1;

    /// <summary>For each list, its origin and where its stencil begins among the <see cref="Items"/>.</summary>
    public Placement[] Placements { get; } = new Placement[count];

    /// <summary>The stencils, end to end, and at least one spare item.</summary>
    public T[] Items => items;

    public Span<T> this[int list]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => items.AsSpan(Placements[list].Start..End(Placements[list].Start));
    }

    /// <summary>Where the stencil that begins at a place ends.</summary>
    public int End(int start) => ends[start];

    /// <summary>Adds an item to the open stencil, and returns its place unless stencils are shared.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(T item)
    {
        Scratch.Reserve(ref items, end + 2);
        items[end] = item;
        return end++;
    }

    /// <summary>Gives the open stencil to a list, and returns where it begins.</summary>
    public int Close(int list, int origin)
    {
        int start = end == open ? 0 : open;
        if (start > 0 && shares)
        {
            ref int known = ref recent[HashOf(Words(open, end)) * (ulong)recent.Length >> 32];
            start = known = Words(known, ends[known]).SequenceEqual(Words(open, end)) ? known : open;
        }

        if (start == open)
        {
            Scratch.Reserve(ref ends, open + 1);
            (ends[start], open) = (end, end);
        }

        (end, Placements[list]) = (open, new Placement(origin, start));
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

/// <summary>A list's origin, and where its stencil begins.</summary>
internal readonly record struct Placement(int Origin, int Start)
{
    /// <summary>An offset past the end of any model, which a minimum turns into padding.</summary>
    public const int Beyond = 1 << 30;
}
