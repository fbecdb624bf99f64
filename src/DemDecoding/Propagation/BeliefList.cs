using System.Runtime.CompilerServices;

namespace DemDecoding.Propagation;

/// <summary>Some columns of one shot with their posterior log-likelihood ratios.</summary>
internal sealed class BeliefList
{
    private const int Buckets = 64;
    private const int BucketShift = 6;

    private (int Column, int Ratio)[] entries = new (int, int)[16];

    public int Count { get; private set; }

    public static BeliefList[] Several(int count)
    {
        var lists = new BeliefList[count];
        for (int index = 0; index < count; index++)
            lists[index] = new BeliefList();
        return lists;
    }

    public void Clear() => Count = 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int column, int ratio)
    {
        Scratch.Reserve(ref entries, Count + 1);
        entries[Count++] = (column, ratio);
    }

    /// <summary>Appends the columns below a limit, in no order. Those below 0 are the hard decision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AppendBelow(int limit, IntList columns)
    {
        int before = columns.Count, found = 0;
        var room = columns.Extend(Count);
        foreach (var (column, ratio) in entries.AsSpan(0, Count))
        {
            room[found] = column;
            found += ratio < limit ? 1 : 0;
        }

        columns.Truncate(before + found);
    }

    /// <summary>
    /// Appends the columns below a limit, likeliest first. It is a counting sort, to half a bit, of the 32 bits
    /// under the limit.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AppendInOrder(int limit, IntList columns)
    {
        Span<int> starts = stackalloc int[Buckets + 1];
        int floor = Math.Min(limit, 24 * QuantizedGraph.Bit) - (Buckets << BucketShift);
        var all = entries.AsSpan(0, Count);
        foreach (var (_, ratio) in all)
            starts[Bucket(ratio - floor) + 1] += ratio < limit ? 1 : 0;
        for (int bucket = 0, sum = 0; bucket <= Buckets; bucket++)
            starts[bucket] = sum += starts[bucket];

        var sorted = columns.Extend(starts[Buckets]);
        foreach (var (column, ratio) in all)
        {
            if (ratio < limit)
                sorted[starts[Bucket(ratio - floor)]++] = column;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Bucket(int height) => Math.Min((height & ~(height >> 31)) >> BucketShift, Buckets - 1);
}
