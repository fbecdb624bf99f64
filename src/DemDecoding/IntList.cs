using System.Runtime.CompilerServices;

namespace DemDecoding;

/// <summary>A reusable list of checks or columns that can be read and written as a span.</summary>
internal sealed class IntList
{
    private int[] items = new int[16];

    public int Count { get; private set; }

    public Span<int> Span => items.AsSpan(0, Count);

    public ref int this[int index] => ref items[index];

    public Span<int> Slice(int start, int end) => items.AsSpan(start, end - start);

    public void Clear() => Count = 0;

    public int Pop() => items[--Count];

    public void Truncate(int count) => Count = count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int item)
    {
        Scratch.Reserve(ref items, Count + 1);
        items[Count++] = item;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<int> more) => more.CopyTo(Extend(more.Length));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(ReadOnlySpan<int> contents)
    {
        Clear();
        Add(contents);
    }

    /// <summary>Makes room for more items, which the caller must write.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<int> Extend(int count)
    {
        Scratch.Reserve(ref items, Count + count);
        Count += count;
        return items.AsSpan(Count - count, count);
    }

    public Span<int>.Enumerator GetEnumerator() => Span.GetEnumerator();
}
