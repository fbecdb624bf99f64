using System.Buffers.Binary;
using System.Text;
using DemDecoding.Files;

namespace DemDecoding.Shots;

/// <summary>
/// Reads <c>01</c>, <c>hits</c> and <c>dets</c>. Blanks around a shot, and comments, count for nothing.
/// </summary>
internal sealed class TextShotParser(TextInput input, ShotFormat format, ShotLayout layout) : ShotParser(input)
{
    private bool afterBlankLine;

    protected override bool ReadShot(Span<byte> shot)
    {
        while (input.NextLine())
        {
            var line = input.Line;
            int comment = line.IndexOf((byte)'#');
            if (comment >= 0 && ShotMixUps.IsBinary(line[comment..]))
                throw Unexpected("a comment", comment);
            line = (comment < 0 ? line : line[..comment]).TrimEnd(" \t"u8);
            int start = SkipBlanks(line, 0);
            if (line.IsEmpty && (comment >= 0 || format == ShotFormat.Dets))
                continue;
            if (line.IsEmpty && format == ShotFormat.ZeroOne && layout.Bits > 0 && Count > 0)
            {
                afterBlankLine = true;
                continue;
            }

            if (format == ShotFormat.ZeroOne)
                ReadDigits(line, start, shot);
            else if (format == ShotFormat.Hits)
                ReadHits(line, start, shot);
            else
                ReadTargets(line, start, shot);
            return true;
        }

        return false;
    }

    private static int SkipBlanks(ReadOnlySpan<byte> line, int offset)
    {
        while (offset < line.Length && line[offset] is (byte)' ' or (byte)'\t')
            offset++;
        return offset;
    }

    private void ReadDigits(ReadOnlySpan<byte> line, int start, Span<byte> shot)
    {
        var digits = line[start..];
        if (digits.IndexOfAnyExcept((byte)'0', (byte)'1') is >= 0 and int stray)
            throw Unexpected("0 or 1", start + stray);
        if (digits.Length != layout.Bits)
            throw WrongWidth($"expected {layout.Bits} bits but found {digits.Length}.");
        if (afterBlankLine)
            throw input.Error("a blank line comes before this shot. In 01, blank lines may only end the file.");

        // The product gathers the low bits of eight characters into its top byte.
        int bit = 0;
        for (; bit <= digits.Length - 8; bit += 8)
        {
            ulong eight = BinaryPrimitives.ReadUInt64LittleEndian(digits[bit..]) & 0x0101010101010101;
            shot[bit >> 3] = (byte)(eight * 0x0102040810204080 >> 56);
        }

        for (; bit < digits.Length; bit++)
            shot[bit >> 3] |= (byte)((digits[bit] & 1) << (bit & 7));
    }

    private void ReadHits(ReadOnlySpan<byte> line, int offset, Span<byte> shot)
    {
        while (!line.IsEmpty)
        {
            if (line[offset..] is [(byte)'0', >= (byte)'0' and <= (byte)'9', ..])
                throw Unexpected("a position with no leading zero", offset);
            int bit = ReadIndex(line, ref offset, layout.Bits, "bits");
            shot[bit >> 3] ^= (byte)(1 << (bit & 7));
            offset = SkipBlanks(line, offset);
            if (offset == line.Length)
                return;
            offset = line[offset] == ',' ? SkipBlanks(line, offset + 1) : throw Unexpected("a comma", offset);
        }
    }

    private void ReadTargets(ReadOnlySpan<byte> line, int offset, Span<byte> shot)
    {
        if (line.Length < offset + 4 || !Ascii.EqualsIgnoreCase(line.Slice(offset, 4), "shot"u8))
            throw Unexpected("'shot'", offset);
        for (offset += 4; offset < line.Length;)
        {
            int start = SkipBlanks(line, offset);
            offset = start > offset ? start + 1 : throw Unexpected("a space", offset);
            int bit = (char)line[start] switch
            {
                'D' or 'd' => ReadIndex(line, ref offset, layout.Detectors, "detectors"),
                'L' or 'l' => layout.Detectors + ReadIndex(line, ref offset, layout.Observables, "observables"),
                _ => throw Unexpected("a target such as D0 or L0", start),
            };

            // Some of Stim's readers cancel such a pair, and others count it once.
            if ((shot[bit >> 3] >> (bit & 7) & 1) != 0)
                throw input.Error($"{TextEncodings.Quote(line[start..offset])} is named twice in one shot.", start);
            shot[bit >> 3] |= (byte)(1 << (bit & 7));
        }
    }

    private int ReadIndex(ReadOnlySpan<byte> line, ref int offset, int count, string what)
    {
        int start = offset;
        long index = 0;
        for (; offset < line.Length && char.IsAsciiDigit((char)line[offset]); offset++)
            index = Math.Min(index * 10 + line[offset] - '0', int.MaxValue);
        if (offset == start)
            throw Unexpected("a whole number", start);
        return index < count
            ? (int)index
            : throw WrongWidth(
                $"index {TextEncodings.Quote(line[start..offset])} is out of range for shots of {count} {what}."
                + ShotMixUps.Hint(input.Line, format),
                start);
    }

    private InvalidInputException Unexpected(string expected, int offset) =>
        input.Error($"expected {expected}.{ShotMixUps.Hint(input.Line, format)}", offset);

    private ShotWidthException WrongWidth(string cause, int offset = -1) =>
        new($"{input.Error(cause, offset).Message}.");
}
