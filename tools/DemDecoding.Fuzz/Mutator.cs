using System.IO.Compression;
using System.Text;

namespace DemDecoding.Fuzz;

/// <summary>Makes small random changes to a file.</summary>
internal sealed class Mutator(Random random, byte[][] samples)
{
    /// <summary>The edges of number types, and what has a meaning in some format.</summary>
    private static readonly byte[][] Words = Array.ConvertAll(
        [
            "0", "1", "-1", "255", "256", "65536", "2147483647", "2147483648", "4294967296", "1152921504606846975",
            "9223372036854775807", "18446744073709551616", "1e308", "1e999", "1e-320", "nan", "Infinity", "0.5", "0,5",
            "\n", "\r", "\r\n", " ", "\t", "#", "%", ",", ";", "\"", "\\", "^", "{", "}", "[", "]", "(", ")", ":", "null",
            "\0", "\uFEFF", "\u00A0", "\U0001F600", "\\ud800",
        ],
        (string word) => Encoding.UTF8.GetBytes(word));

    public byte[] Mutate(byte[] input)
    {
        do
            input = ChangeOnce(input);
        while (random.Next(2) == 0);
        return input;
    }

    /// <summary>Now and then saves a file as UTF-16 or gzip, and may damage the result.</summary>
    public byte[] Save(byte[] input)
    {
        byte[] saved = random.Next(64) switch
        {
            0 => [0xFF, 0xFE, .. Encoding.Convert(Encoding.UTF8, Encoding.Unicode, input)],
            1 => Gzip(input),
            _ => input,
        };
        return saved != input && random.Next(2) == 0 ? ChangeOnce(saved) : saved;
    }

    private static byte[] Gzip(byte[] input)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(input);
        return packed.ToArray();
    }

    private byte[] ChangeOnce(byte[] input)
    {
        int start = random.Next(input.Length + 1), end = start;
        ReadOnlySpan<byte> insert = [];
        switch (random.Next(8))
        {
            case 0 when start < input.Length:
                insert = new[] { (byte)(input[end++] ^ 1 << random.Next(8)) };
                break;
            case 1:
                insert = new[] { (byte)random.Next(256) };
                break;
            case 2:
                end = random.Next(8) == 0 ? input.Length : Math.Min(input.Length, start + 1 + random.Next(8));
                break;
            case 3:
                insert = samples[random.Next(samples.Length)];
                insert = insert[random.Next(insert.Length)..];
                insert = insert[..random.Next(Math.Min(insert.Length, 40) + 1)];
                break;
            case 4:
                (start, end) = LineAt(input, start);
                break;
            case 5:
                start = end = LineAt(input, start).Start;
                byte[] donor = samples[random.Next(samples.Length)];
                var (from, to) = LineAt(donor, random.Next(donor.Length));
                insert = donor.AsSpan(from..to);
                break;
            case 6:
                start = end = start + Math.Max(0, input.AsSpan(start).IndexOfAnyInRange((byte)'0', (byte)'9'));
                while (end < input.Length && char.IsAsciiDigit((char)input[end]))
                    end++;
                goto default;
            default:
                insert = Words[random.Next(Words.Length)];
                break;
        }

        return [.. input.AsSpan(0, start), .. insert, .. input.AsSpan(end)];
    }

    private static (int Start, int End) LineAt(byte[] text, int offset) => (
        text.AsSpan(0, offset).LastIndexOf((byte)'\n') + 1,
        Array.IndexOf(text, (byte)'\n', offset) is >= 0 and int end ? end + 1 : text.Length);
}
