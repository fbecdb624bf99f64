using System.Numerics;
using System.Runtime.CompilerServices;

namespace DemDecoding.Learning;

/// <summary>Two columns, or one and then <see cref="EquivalentErrors.None"/>.</summary>
internal readonly record struct ErrorPair(int First, int Second);

/// <summary>
/// Finds every pair of columns that fires the same detectors as a given pair. A set of detectors is known by the XOR
/// of their hashes. Immutable, and shared between threads.
/// </summary>
internal sealed class EquivalentErrors
{
    private readonly SparseBinaryMatrix checks, rows;

    /// <summary>The hash of each column, and the same for the columns at each detector in turn.</summary>
    private readonly ulong[] hashes, rowHashes;

    /// <summary>Has a bit set for the hash of each column, among at least 64 for each.</summary>
    private readonly ulong[] filter;
    private readonly Dictionary<ulong, int> lastWithHash = [];

    /// <summary>For each column, the one before it that fires the same detectors, or -1.</summary>
    private readonly int[] twins;

    public EquivalentErrors(SparseBinaryMatrix checks)
    {
        (this.checks, rows, Neighbours) = (checks, checks.Transpose(), new Neighbours(checks));
        (hashes, twins) = (new ulong[None + 1], new int[None + 1]);
        filter = new ulong[BitOperations.RoundUpToPowerOf2((uint)None + 1)];
        Enter(None);
        for (int column = 0; column < None; column++)
        {
            foreach (int detector in checks.Column(column))
                hashes[column] ^= Hash.Of((ulong)detector);
            if (hashes[column] != 0)
                Enter(column);
        }

        rowHashes = Array.ConvertAll(rows.RowIndices, column => hashes[column]);
    }

    /// <summary>A column past the last, which fires nothing.</summary>
    public int None => checks.ColumnCount;

    /// <summary>Only pairs that are near are listed, as the equivalents of a single column always are.</summary>
    public Neighbours Neighbours { get; }

    /// <summary>Overwrites a list with the pairs, the given one among them.</summary>
    [MethodImpl(Kernel.Options)]
    public void List(ErrorPair given, List<ErrorPair> pairs)
    {
        var (first, second) = given;
        pairs.Clear();
        ulong both = hashes[first] ^ hashes[second];
        if (both == 0)
            return;

        // Exactly one column of each pair is at this detector.
        int detector = FirstFired(checks.Column(first), second == None ? [] : checks.Column(second));
        var columns = rows.Column(detector);
        var own = rowHashes.AsSpan(rows.ColumnStarts[detector], columns.Length);
        for (int at = NextCandidate(own, 0, both); at < own.Length; at = NextCandidate(own, at + 1, both))
        {
            if (!lastWithHash.TryGetValue(own[at] ^ both, out int other))
                continue;
            for (; other >= 0; other = twins[other])
            {
                if (second == None || other == None || Neighbours.AreNear(columns[at], other))
                    pairs.Add(new ErrorPair(columns[at], other));
            }
        }
    }

    /// <summary>The first detector that is in one of two sorted and unequal lists but not in the other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int FirstFired(ReadOnlySpan<int> one, ReadOnlySpan<int> other)
    {
        int at = 0;
        while (at < one.Length && at < other.Length && one[at] == other[at])
            at++;
        return Math.Min(at < one.Length ? one[at] : int.MaxValue, at < other.Length ? other[at] : int.MaxValue);
    }

    /// <summary>Skips the columns that the filter shows to have no partner, which is nearly all of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NextCandidate(ReadOnlySpan<ulong> own, int start, ulong both)
    {
        var bits = filter;
        for (int at = start; (uint)at < (uint)own.Length; at++)
        {
            ulong rest = own[at] ^ both;
            if ((bits[(int)(rest >> 6) & bits.Length - 1] >> (int)rest & 1) != 0)
                return at;
        }

        return own.Length;
    }

    private void Enter(int column)
    {
        ulong hash = hashes[column];
        filter[(int)(hash >> 6) & filter.Length - 1] |= 1UL << (int)hash;
        (twins[column], lastWithHash[hash]) = (lastWithHash.GetValueOrDefault(hash, -1), column);
    }
}
