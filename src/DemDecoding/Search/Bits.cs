using System.Numerics;
using System.Runtime.CompilerServices;

namespace DemDecoding.Search;

/// <summary>Operations on rows of bits, low bit first.</summary>
internal static class Bits
{
    /// <summary>The length of a row that holds this many bits: a positive whole number of vectors.</summary>
    public static int WordsFor(int bits) => (Math.Max(bits - 1, 0) / (64 * Step) + 1) * Step;

    private static int Step => Vector<ulong>.Count;

    public static bool Get(ReadOnlySpan<ulong> row, int bit) => (row[bit >> 6] >> bit & 1) != 0;

    public static void Flip(Span<ulong> row, int bit) => row[bit >> 6] ^= 1UL << bit;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Xor(Span<ulong> target, ReadOnlySpan<ulong> source)
    {
        for (int word = 0; word < target.Length; word += Step)
            (new Vector<ulong>(target[word..]) ^ new Vector<ulong>(source[word..])).CopyTo(target[word..]);
    }

    /// <summary>The positions of a row's ones, in increasing order, for <c>foreach</c>.</summary>
    public static OnesEnumerator Ones(ReadOnlySpan<ulong> row) => new(row);

    internal ref struct OnesEnumerator(ReadOnlySpan<ulong> row)
    {
        private readonly ReadOnlySpan<ulong> row = row;
        private int word = -1;
        private ulong remaining;

        public int Current { get; private set; }

        public readonly OnesEnumerator GetEnumerator() => this;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            while (remaining == 0)
            {
                if (++word >= row.Length)
                    return false;
                remaining = row[word];
            }

            Current = word * 64 + BitOperations.TrailingZeroCount(remaining);
            remaining &= remaining - 1;
            return true;
        }
    }
}
