using System.Text;
using System.Text.Unicode;

namespace DemDecoding.Files;

/// <summary>Finds out how text was saved, and turns it into UTF-8.</summary>
internal static class TextEncodings
{
    private const int LongestQuote = 60;

    /// <summary>The text of a stream, which the result owns, in UTF-8 with no byte-order mark.</summary>
    public static Stream ToUtf8(PeekableStream input)
    {
        // Without a mark, the zero bytes of the first two characters give UTF-16 away.
        (Encoding? encoding, int markLength) = input.Peek(4) switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (null, 3),
            [0xFF, 0xFE, 0, 0] => (Encoding.UTF32, 4),
            [0, 0, 0xFE, 0xFF] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            [>= 9 and < 127, 0, >= 9, 0] or [>= 9 and < 127, 0] => (Encoding.Unicode, 0),
            [0, >= 9 and < 127, 0, >= 9] or [0, >= 9 and < 127] => (Encoding.BigEndianUnicode, 0),
            _ => ((Encoding?)null, 0),
        };
        input.Skip(markLength);
        return encoding is null ? input : Encoding.CreateTranscodingStream(input, encoding, Encoding.UTF8);
    }

    /// <summary>Reads bytes as UTF-8 or, where they are not that, as Windows-1252.</summary>
    public static string Decode(ReadOnlySpan<byte> text) => Utf8.IsValid(text)
        ? Encoding.UTF8.GetString(text)
        : CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(text);

    /// <summary>Input as a message shows it: in quotes, cut if long, with whatever is invisible spelled out.</summary>
    public static string Quote(ReadOnlySpan<byte> text)
    {
        string decoded = Decode(text[..Math.Min(text.Length, 4 * LongestQuote)]);
        var quoted = new StringBuilder("'");
        foreach (char letter in decoded.AsSpan(0, Math.Min(decoded.Length, LongestQuote)))
        {
            bool visible = letter is >= ' ' and <= '~' || char.IsLetter(letter) || char.IsPunctuation(letter);
            quoted.Append(visible ? letter.ToString() : letter == '\t' ? " " : $"\\u{(int)letter:X4}");
        }

        return quoted.Append(decoded.Length > LongestQuote ? "...'" : "'").ToString();
    }
}
