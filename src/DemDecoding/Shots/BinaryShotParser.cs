using System.Buffers.Binary;
using System.Numerics;

namespace DemDecoding.Shots;

/// <summary>Reads <c>b8</c>, <c>r8</c> and <c>ptb64</c>.</summary>
internal sealed class BinaryShotParser(Stream input, string name, ShotFormat format, ShotLayout layout)
    : ShotParser(input)
{
    private readonly byte[] buffer = new byte[1 << 16];
    private readonly ShotBatch group = new(format == ShotFormat.Ptb64 ? ShotLayout.GroupSize : 0, layout.Bits);
    private int next, end;

    /// <summary>
    /// Refuses a file of a size that no number of shots has, so that a long run need not find out last.
    /// </summary>
    public void CheckSize(long bytes)
    {
        long unit = format switch
        {
            ShotFormat.B8 => layout.Bytes,
            ShotFormat.Ptb64 => 8L * layout.Bits,
            _ => 1,
        };
        if (unit > 0 && bytes % unit != 0)
            throw CutShort($"its {bytes} bytes are not a whole number of shots");
    }

    protected override bool ReadShot(Span<byte> shot)
    {
        bool withinGroup = format == ShotFormat.Ptb64 && Count % ShotLayout.GroupSize != 0;
        if (!withinGroup && next == end && !Refill())
            return false;

        if (format == ShotFormat.R8)
            ReadRuns(shot);
        else if (shot.IsEmpty)
            throw new ShotWidthException($"{name}: shots of 0 bits take no bytes, but this is not empty.");
        else if (format == ShotFormat.B8)
            ReadPacked(shot);
        else
            ReadFromGroup(shot);
        return true;
    }

    private void ReadPacked(Span<byte> shot)
    {
        ReadExactly(shot);
        if ((shot[^1] & layout.PaddingMask) != 0)
            throw TooWide();
    }

    private void ReadRuns(Span<byte> shot)
    {
        for (long position = 0; ;)
        {
            byte run = next < end || Refill() ? buffer[next++] : throw EndsInShot();
            position += run;
            if (position > layout.Bits)
                throw TooWide();
            if (run == byte.MaxValue)
                continue;

            // A one just past the end closes the shot.
            if (position == layout.Bits)
                return;
            shot[(int)(position >> 3)] |= (byte)(1 << (int)(position & 7));
            position++;
        }
    }

    private void ReadFromGroup(Span<byte> shot)
    {
        int index = (int)(Count % ShotLayout.GroupSize);
        if (index == 0)
        {
            Span<byte> bytes = group.Bytes.Span, word = stackalloc byte[sizeof(ulong)];
            bytes.Clear();
            for (int bit = 0; bit < layout.Bits; bit++)
            {
                ReadExactly(word);
                for (ulong ones = BinaryPrimitives.ReadUInt64LittleEndian(word); ones != 0; ones &= ones - 1)
                    bytes[BitOperations.TrailingZeroCount(ones) * shot.Length + (bit >> 3)] |= (byte)(1 << (bit & 7));
            }
        }

        group[index].CopyTo(shot);
    }

    private void ReadExactly(Span<byte> target)
    {
        while (target.Length > end - next)
        {
            buffer.AsSpan(next, end - next).CopyTo(target);
            target = target[(end - next)..];
            if (!Refill())
                throw EndsInShot();
        }

        buffer.AsSpan(next, target.Length).CopyTo(target);
        next += target.Length;
    }

    private bool Refill()
    {
        (next, end) = (0, input.Read(buffer.AsSpan()));
        return end > 0;
    }

    private ShotWidthException TooWide() =>
        new($"{name}, shot {Count} (counting from 0): expected {layout.Bits} bits, but a one lies beyond them.");

    private ShotWidthException EndsInShot() => CutShort($"it ends within shot {Count} (counting from 0)");

    private ShotWidthException CutShort(string finding) => new($"{name}: {finding}. " + format switch
    {
        ShotFormat.B8 => $"In b8, a shot of {layout.Bits} bits takes {layout.Bytes} bytes.",
        ShotFormat.Ptb64 => $"In ptb64, 64 shots of {layout.Bits} bits take {8L * layout.Bits} bytes.",
        _ => $"In r8, each shot must run to the end of its {layout.Bits} bits.",
    });
}
