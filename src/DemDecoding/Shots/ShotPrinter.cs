using System.Buffers.Text;
using System.Numerics;

namespace DemDecoding.Shots;

/// <summary>Turns packed shots into the bytes that Stim writes for them.</summary>
internal sealed class ShotPrinter(Stream output, ShotFormat format, ShotLayout layout)
{
    private readonly byte[] buffer = new byte[1 << 16];

    /// <summary>For <c>ptb64</c>: each bit position's value in the shots of the unfinished group.</summary>
    private readonly ulong[] group = new ulong[format == ShotFormat.Ptb64 ? layout.Bits : 0];
    private int used;
    private long count;

    public void Print(ShotBatch shots)
    {
        for (int index = 0; index < shots.ShotCount; index++, count++)
        {
            ReadOnlySpan<byte> shot = shots[index];
            switch (format)
            {
                case ShotFormat.ZeroOne: PrintDigits(shot); break;
                case ShotFormat.B8: PrintPacked(shot); break;
                case ShotFormat.R8: PrintRuns(shot); break;
                case ShotFormat.Ptb64: AddToGroup(shot); break;
                case ShotFormat.Hits: PrintHits(shot); break;
                default: PrintTargets(shot); break;
            }
        }

        Drain();
    }

    public void RequireWholeGroups()
    {
        if (format == ShotFormat.Ptb64 && count % ShotLayout.GroupSize != 0)
            throw new InvalidInputException($"The ptb64 format holds a multiple of 64 shots, but there are {count}.");
    }

    private void PrintDigits(ReadOnlySpan<byte> shot)
    {
        for (int bit = 0, bits = layout.Bits; bit < bits; bit++)
            Put('0' + (shot[bit >> 3] >> (bit & 7) & 1));
        Put('\n');
    }

    private void PrintPacked(ReadOnlySpan<byte> shot)
    {
        if (shot.IsEmpty)
            return;
        Put(shot[..^1]);
        Put(shot[^1] & ~layout.PaddingMask);
    }

    private void PrintRuns(ReadOnlySpan<byte> shot)
    {
        // The last run leads up to a one just past the end.
        for (int start = 0, one = -1; one < layout.Bits; start = one + 1)
        {
            one = NextOne(shot, start);
            int run = one - start;
            for (; run >= byte.MaxValue; run -= byte.MaxValue)
                Put(byte.MaxValue);
            Put(run);
        }
    }

    private void AddToGroup(ReadOnlySpan<byte> shot)
    {
        int index = (int)(count % ShotLayout.GroupSize);
        for (int one = NextOne(shot, 0); one < layout.Bits; one = NextOne(shot, one + 1))
            group[one] |= 1UL << index;
        if (index < ShotLayout.GroupSize - 1)
            return;

        foreach (ulong word in group)
        {
            for (int shift = 0; shift < 64; shift += 8)
                Put((byte)(word >> shift));
        }

        Array.Clear(group);
    }

    private void PrintHits(ReadOnlySpan<byte> shot)
    {
        for (int one = NextOne(shot, 0); one < layout.Bits;)
        {
            PutNumber(one);
            if ((one = NextOne(shot, one + 1)) < layout.Bits)
                Put(',');
        }

        Put('\n');
    }

    private void PrintTargets(ReadOnlySpan<byte> shot)
    {
        Put("shot"u8);
        for (int one = NextOne(shot, 0); one < layout.Bits; one = NextOne(shot, one + 1))
        {
            Put(one < layout.Detectors ? " D"u8 : " L"u8);
            PutNumber(one < layout.Detectors ? one : one - layout.Detectors);
        }

        Put('\n');
    }

    /// <summary>The position of the first one at or after a bit, or the number of bits if there is none.</summary>
    private int NextOne(ReadOnlySpan<byte> shot, int bit)
    {
        for (int index = bit >> 3, skip = bit & 7; index < shot.Length; index++, skip = 0)
        {
            if (shot[index] >> skip is not 0 and int rest)
                return Math.Min(8 * index + skip + BitOperations.TrailingZeroCount(rest), layout.Bits);
        }

        return layout.Bits;
    }

    private void PutNumber(int number)
    {
        Span<byte> digits = stackalloc byte[10];
        Utf8Formatter.TryFormat(number, digits, out int length);
        Put(digits[..length]);
    }

    private void Put(int value)
    {
        if (used == buffer.Length)
            Drain();
        buffer[used++] = (byte)value;
    }

    private void Put(ReadOnlySpan<byte> bytes)
    {
        if (bytes.TryCopyTo(buffer.AsSpan(used)))
        {
            used += bytes.Length;
            return;
        }

        Drain();
        output.Write(bytes);
    }

    private void Drain()
    {
        output.Write(buffer.AsSpan(0, used));
        used = 0;
    }
}
