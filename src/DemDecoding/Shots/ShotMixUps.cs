using DemDecoding.Files;

namespace DemDecoding.Shots;

/// <summary>Recognises shots that are in another format than the one named.</summary>
internal static class ShotMixUps
{
    private const int Sample = 4096, Convincing = 16;

    /// <summary>Whether bytes hold a control character that text does not.</summary>
    public static bool IsBinary(ReadOnlySpan<byte> line) => line.ContainsAnyInRange((byte)0, (byte)8);

    /// <summary>A sentence, after a space, that names the format of a line which failed to parse; or nothing.</summary>
    public static string Hint(ReadOnlySpan<byte> line, ShotFormat named)
    {
        if (IsBinary(line))
            return " This looks like binary data: is its format b8, r8 or ptb64?";
        return Recognise(line) is { } format && format != named && (format != ShotFormat.ZeroOne || line[0] == '0')
            ? $" This looks like the {format.Name()} format, not {named.Name()}."
            : "";
    }

    /// <summary>Refuses text where binary shots should be. Almost any bytes would otherwise pass for shots.</summary>
    public static void RefuseText(PeekableStream input, string name, ShotFormat named, ShotLayout layout)
    {
        var head = input.Peek(Sample);
        if (head.IsEmpty || head[0] < '\t' && head[Math.Min(1, head.Length - 1)] < '\t')
            return;

        using var text = new MemoryStream();
        TextEncodings.ToUtf8(new PeekableStream(new MemoryStream(head.ToArray()))).CopyTo(text);
        ReadOnlySpan<byte> lines = text.ToArray();
        if (IsBinary(lines))
            return;
        while (lines is [(byte)'#', ..] && lines.IndexOf((byte)'\n') is >= 0 and int end)
            lines = lines[(end + 1)..];

        // A few bytes of real shots can look like text by chance, unless they make a line of just the right length.
        int firstLine = lines.IndexOfAny((byte)'\n', (byte)'\r');
        bool telling = firstLine < 0
            ? lines.Length >= Convincing && lines.Length <= layout.Bits + layout.Bits / 2
            : lines.Length >= Convincing || firstLine == layout.Bits && firstLine > 4;
        if (Recognise(lines) is { } format && (telling || format == ShotFormat.Dets))
        {
            throw new InvalidInputException(
                $"{name}: this looks like text in the {format.Name()} format, but is being read as {named.Name()}.");
        }
    }

    private static ShotFormat? Recognise(ReadOnlySpan<byte> text)
    {
        if (text.TrimStart(" \t\r\n"u8).StartsWith("shot"u8))
            return ShotFormat.Dets;

        ShotFormat? format = null;
        foreach (char letter in text)
        {
            if (letter is '0' or '1')
                format ??= ShotFormat.ZeroOne;
            else if (letter is ',' or >= '2' and <= '9')
                format = ShotFormat.Hits;
            else if (letter is not (' ' or '\t' or '\r' or '\n'))
                return null;
        }

        return format;
    }
}
