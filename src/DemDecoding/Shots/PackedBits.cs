using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace DemDecoding;

/// <summary>The bits of one shot, packed as in <c>b8</c>.</summary>
internal static class PackedBits
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Get(ReadOnlySpan<byte> bits, int bit) => (bits[bit >> 3] >> (bit & 7) & 1) != 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Flip(Span<byte> bits, int bit) => bits[bit >> 3] ^= (byte)(1 << (bit & 7));

    public static int[] Ones(ReadOnlySpan<byte> bits, int count)
    {
        var ones = new IntList();
        AppendOnes(bits, 0, count, ones);
        return ones.Span.ToArray();
    }

    /// <summary>Lists the ones among <paramref name="count"/> bits, counting from the first of them.</summary>
    [MethodImpl(Kernel.Options)]
    public static void AppendOnes(ReadOnlySpan<byte> bits, int first, int count, IntList ones)
    {
        // The word at `offset` begins with the bit of that index, which is negative before the first.
        for (int at = first >> 3, offset = -(first & 7); offset < count; at += 8, offset += 64)
        {
            ulong word = WordAt(bits, at);
            if (offset < 0)
                word &= ulong.MaxValue << -offset;
            if (count - offset < 64)
                word &= (1UL << (count - offset)) - 1;
            foreach (ref int one in ones.Extend(BitOperations.PopCount(word)))
            {
                one = offset + BitOperations.TrailingZeroCount(word);
                word &= word - 1;
            }
        }
    }

    [MethodImpl(Kernel.Options)]
    public static void Pack(ReadOnlySpan<bool> values, Span<byte> bits)
    {
        var bytes = MemoryMarshal.AsBytes(values);
        int at = 0;
        for (; at + 16 <= bytes.Length; at += 16)
        {
            uint zeros = Vector128.Equals(Vector128.Create(bytes[at..]), default).ExtractMostSignificantBits();
            BinaryPrimitives.WriteUInt16LittleEndian(bits[(at >> 3)..], (ushort)~zeros);
        }

        bits[(at >> 3)..].Clear();
        for (; at < bytes.Length; at++)
            bits[at >> 3] |= (byte)((bytes[at] != 0 ? 1 : 0) << (at & 7));
    }

    public static void Unpack(ReadOnlySpan<byte> bits, Span<bool> values)
    {
        for (int bit = 0; bit < values.Length; bit++)
            values[bit] = Get(bits, bit);
    }

    /// <summary>Eight bytes, with zeros for those past the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong WordAt(ReadOnlySpan<byte> bits, int at)
    {
        if (bits.Length - at >= 8)
            return BinaryPrimitives.ReadUInt64LittleEndian(bits[at..]);
        ulong word = 0;
        for (int last = bits.Length - 1; last >= at; last--)
            word = word << 8 | bits[last];
        return word;
    }
}
