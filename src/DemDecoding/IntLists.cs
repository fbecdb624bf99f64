using System.Runtime.CompilerServices;

namespace DemDecoding;

/// <summary>A reusable list of lists, stored end to end. Items join the open list, which is not yet counted.</summary>
internal sealed class IntLists
{
    private int[] starts = new int[16];

    public int Count { get; private set; }

    /// <summary>The items of every list, the open one too.</summary>
    public IntList Items { get; } = new();

    public Span<int> Open => Items.Span[starts[Count]..];

    public Span<int> this[int list]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Items.Slice(starts[list], starts[list + 1]);
    }

    /// <summary>Where each list begins among the <see cref="Items"/>, and then where the last ends.</summary>
    public ReadOnlySpan<int> Starts => starts.AsSpan(0, Count + 1);

    /// <summary>Where a list begins among the <see cref="Items"/>.</summary>
    public int Start(int list) => starts[list];

    /// <summary>The items of some consecutive lists.</summary>
    public Span<int> Join(int first, int end) => Items.Slice(starts[first], starts[end]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        Count = 0;
        Items.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Close()
    {
        Scratch.Reserve(ref starts, Count + 2);
        starts[++Count] = Items.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<int> list)
    {
        Items.Add(list);
        Close();
    }

    public void Add(IntLists lists)
    {
        for (int list = 0; list < lists.Count; list++)
            Add(lists[list]);
    }

    public void Set(IntLists lists)
    {
        Clear();
        Add(lists);
    }

    /// <summary>Becomes the places of some labels, grouped by them.</summary>
    public void Group(ReadOnlySpan<int> labels, int labelCount) => Group([], labels, labelCount);

    /// <summary>Becomes some items grouped by their labels, in the same order: a counting sort.</summary>
    [MethodImpl(Kernel.Options)]
    public void Group(ReadOnlySpan<int> items, ReadOnlySpan<int> labels, int labelCount)
    {
        Scratch.Reserve(ref starts, labelCount + 2);
        var next = starts.AsSpan(0, labelCount + 2);
        next.Clear();
        foreach (int label in labels)
            next[label + 2]++;
        for (int label = 2, sum = 0; label < next.Length; label++)
            next[label] = sum += next[label];

        Items.Clear();
        var grouped = Items.Extend(labels.Length);
        for (int index = 0; index < labels.Length; index++)
            grouped[next[labels[index] + 1]++] = items.IsEmpty ? index : items[index];
        Count = labelCount;
    }

    public SparseBinaryMatrix ToMatrix(int rowCount) => new(rowCount, starts[..(Count + 1)], Items.Span.ToArray());
}
