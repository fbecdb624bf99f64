using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DemDecoding.Search;

/// <summary>Operations on rows of bits, low bit first.</summary>
/// <remarks>
/// Unchecked. The rows given to one call have the same length, and that length comes from <see cref="WordsFor"/>,
/// so it is a positive whole number of vectors.
/// </remarks>
internal static class Bits
{
    /// <summary>The length of a row that holds this many bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int WordsFor(int bits) => (Math.Max(bits - 1, 0) / (64 * Step) + 1) * Step;

    private static int Step => Vector<ulong>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Get(ReadOnlySpan<ulong> row, int bit) => (row[bit >> 6] >> bit & 1) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Flip(Span<ulong> row, int bit) => row[bit >> 6] ^= 1UL << bit;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Xor(Span<ulong> target, ReadOnlySpan<ulong> source)
    {
        Debug.Assert(target.Length == source.Length && target.Length % Step == 0);
        for (int word = 0; word < target.Length; word += Step)
            (At(target, word) ^ At(source, word)).StoreUnsafe(ref MemoryMarshal.GetReference(target), (nuint)word);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Clear(Span<ulong> target)
    {
        for (int word = 0; word < target.Length; word += Step)
            Vector<ulong>.Zero.StoreUnsafe(ref MemoryMarshal.GetReference(target), (nuint)word);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Intersect(ReadOnlySpan<ulong> left, ReadOnlySpan<ulong> right)
    {
        Debug.Assert(left.Length == right.Length && left.Length % Step == 0);
        var common = Vector<ulong>.Zero;
        for (int word = 0; word < left.Length; word += Step)
            common |= At(left, word) & At(right, word);
        return common != Vector<ulong>.Zero;
    }

    /// <summary>The positions of a row's ones, in increasing order, for <c>foreach</c>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static OnesEnumerator Ones(ReadOnlySpan<ulong> row) => new(row);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<ulong> At(ReadOnlySpan<ulong> row, int word) =>
        Vector.LoadUnsafe(ref MemoryMarshal.GetReference(row), (nuint)word);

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
