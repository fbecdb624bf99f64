using System.Runtime.CompilerServices;

namespace DemDecoding;

/// <summary>A sum over GF(2) of sets of small integers: an item that is toggled twice is gone.</summary>
internal sealed class ParitySet(int capacity)
{
    private const byte Member = 1, Listed = 2;

    private readonly byte[] flags = Scratch.Zeros<byte>(capacity);
    private readonly int[] listed = Scratch.Room(capacity + 1);
    private int listedCount;

    /// <summary>The members, in the order in which they came.</summary>
    public ReadOnlySpan<int> Span
    {
        [MethodImpl(Kernel.Options)]
        get
        {
            var items = listed.AsSpan(0, listedCount);
            int count = 0;
            foreach (int item in items)
            {
                int member = flags[items[count] = item] & Member;
                flags[item] = (byte)(member * (Member | Listed));
                count += member;
            }

            return items[..(listedCount = count)];
        }
    }

    public bool Contains(int item) => (flags[item] & Member) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        foreach (int item in listed.AsSpan(0, listedCount))
            flags[item] = 0;
        listedCount = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Toggle(int item)
    {
        int before = flags[listed[listedCount] = item];
        listedCount += 1 - (before >> 1);
        flags[item] = (byte)(before ^ Member | Listed);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Toggle(ReadOnlySpan<int> items)
    {
        foreach (int item in items)
            Toggle(item);
    }

    /// <summary>Becomes the sum of some columns of a matrix.</summary>
    [MethodImpl(Kernel.Options)]
    public ReadOnlySpan<int> SumOf(SparseBinaryMatrix matrix, ReadOnlySpan<int> columns)
    {
        Clear();
        foreach (int column in columns)
            Toggle(matrix.Column(column));
        return Span;
    }
}
