using System.Runtime.CompilerServices;

namespace DemDecoding;

/// <summary>A reusable list of checks or columns that can be read and written as a span.</summary>
internal sealed class IntList(int capacity = 16)
{
    private int[] items = Scratch.Room(capacity);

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

    /// <summary>Becomes those of some items that are of one kind, without a branch. They may be its own.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<int> Select(ReadOnlySpan<int> given, bool[] kinds, bool kind)
    {
        Scratch.Reserve(ref items, given.Length);
        var (room, count) = (items, 0);
        foreach (int item in given)
            count += kinds[room[count] = item] == kind ? 1 : 0;
        return room.AsSpan(0, Count = count);
    }

    public Span<int>.Enumerator GetEnumerator() => Span.GetEnumerator();
}
