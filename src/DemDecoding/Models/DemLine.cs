using System.Buffers.Text;
using DemDecoding.Files;

namespace DemDecoding.Models;

/// <summary>A position in one line of a model, and the words, numbers and tags that can be read there.</summary>
internal ref struct DemLine(TextInput input)
{
    private const long IntegerEnd = 1L << 60;

    private readonly ReadOnlySpan<byte> text = input.Line;

    public int Offset { get; private set; }

    /// <summary>The next byte. The end of the line reads as the start of a comment.</summary>
    public readonly byte Current => Offset < text.Length ? text[Offset] : (byte)'#';

    /// <summary>Passes over blanks, and says whether anything but a comment follows.</summary>
    public bool SkipBlanks()
    {
        while (IsBlank(Current))
            Offset++;
        return Current != '#';
    }

    public bool Take(char expected)
    {
        bool found = Current == expected;
        Offset += found ? 1 : 0;
        return found;
    }

    /// <summary>Moves to the next target, which must stand apart from what came before it.</summary>
    public bool NextTarget()
    {
        int before = Offset;
        if (!SkipBlanks())
            return false;
        return Offset > before ? true : throw Error($"expected a space before {Word(Offset)}.");
    }

    public ReadOnlySpan<byte> ReadName()
    {
        int start = Offset;
        while (char.IsAsciiLetterOrDigit((char)Current) || Current == '_')
            Offset++;
        return text[start..Offset];
    }

    public void SkipTag()
    {
        int start = Offset;
        if (!Take('['))
            return;
        while (!Take(']'))
        {
            if (Offset == text.Length)
                throw Error("the tag has no closing ']'.", start);
            if (text[Offset++] == '\\' && !(Take('C') || Take('B') || Take('n') || Take('r')))
                throw Error(@"a tag allows only the escapes \C, \B, \n and \r.", Offset - 1);
        }
    }

    public long ReadInteger()
    {
        int start = Offset;
        ulong value = 0;
        for (uint digit; (digit = (uint)(Current - '0')) <= 9; Offset++)
        {
            value = value * 10 + digit;
            if (value >= IntegerEnd)
                throw Error($"{Word(start)} is past the format's limit: integers are below 2^60.", start);
        }

        return Offset > start ? (long)value : throw Error($"expected a whole number but found {Word(start)}.");
    }

    /// <summary>Reads the numbers in parentheses, if there are any, and returns how many. "()" is one zero.</summary>
    public int ReadArguments(out double last)
    {
        int start = Offset, count = 0;
        last = 0;
        if (!Take('('))
            return 0;
        do
        {
            SkipBlanks();
            last = Current is (byte)',' or (byte)')' or (byte)'#' ? 0 : ReadNumber();
            count++;
            SkipBlanks();
        }
        while (Take(','));

        if (Take(')'))
            return count;
        throw Current == '#'
            ? Error("this '(' has no closing ')'.", start)
            : Error($"expected ',' or ')' but found {Word(Offset)}.");
    }

    /// <summary>Quotes the text from an offset to the next blank.</summary>
    public readonly string Word(int start)
    {
        int end = start;
        while (end < text.Length && !IsBlank(text[end]))
            end++;
        return end > start ? TextEncodings.Quote(text[start..end]) : start < text.Length ? "a space" : "nothing";
    }

    public readonly InvalidInputException Error(string cause, int? offset = null) =>
        input.Error(cause, offset ?? Offset);

    private static bool IsBlank(byte letter) => letter is (byte)' ' or (byte)'\t' or (byte)'\v' or (byte)'\f';

    private double ReadNumber()
    {
        if (!Utf8Parser.TryParse(text[Offset..], out double value, out int length) || !double.IsFinite(value))
            throw Error($"expected a finite number but found {Word(Offset)}.");
        Offset += length;
        return value;
    }
}
