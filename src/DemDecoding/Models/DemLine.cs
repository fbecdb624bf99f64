using System.Runtime.CompilerServices;
using DemDecoding.Files;

namespace DemDecoding.Models;

/// <summary>A position in one line of a model, and the words, numbers and tags that can be read there.</summary>
internal ref struct DemLine(TextInput input, NumberCache numbers)
{
    private const long IntegerEnd = 1L << 60;

    private readonly ReadOnlySpan<byte> text = input.Line;

    public int Offset { get; private set; }

    /// <summary>The next byte. The end of the line reads as the start of a comment.</summary>
    public readonly byte Current
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (uint)Offset < (uint)text.Length ? text[Offset] : (byte)'#';
    }

    /// <summary>Passes over blanks, and says whether anything but a comment follows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool SkipBlanks()
    {
        while (IsBlank(Current))
            Offset++;
        return Current != '#';
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Take(char expected)
    {
        if (Current != expected)
            return false;
        Offset++;
        return true;
    }

    /// <summary>Moves to the next target, which must stand apart from what came before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool NextTarget()
    {
        int before = Offset;
        if (!SkipBlanks())
            return false;
        return Offset > before ? true : throw Expected("a space");
    }

    public ReadOnlySpan<byte> ReadName()
    {
        int start = Offset;
        while ((char)Current is >= 'a' and <= 'z' or >= 'A' and <= 'Z' or >= '0' and <= '9' or '_')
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
        var rest = text[Offset..];
        int length = 0;
        ulong value = 0;
        for (uint digit; length < rest.Length && (digit = (uint)(rest[length] - '0')) <= 9; length++)
        {
            value = value * 10 + digit;
            if (value >= IntegerEnd)
                throw Expected("an integer below the format's limit of 2^60");
        }

        Offset += length;
        return length > 0 ? (long)value : throw Expected("a whole number");
    }

    /// <summary>Reads the numbers in parentheses, if there are any, into a scratch array. "()" is one zero.</summary>
    public ReadOnlySpan<double> ReadArguments(ref double[] scratch)
    {
        int start = Offset, count = 0;
        if (!Take('('))
            return [];
        do
        {
            SkipBlanks();
            if (count == scratch.Length)
                Array.Resize(ref scratch, 2 * count);
            scratch[count++] = Current is (byte)',' or (byte)')' or (byte)'#' ? 0 : ReadNumber();
            SkipBlanks();
        }
        while (Take(','));

        if (Take(')'))
            return new ReadOnlySpan<double>(scratch, 0, count);
        throw Current == '#' ? Error("this '(' has no closing ')'.", start) : Expected("',' or ')'");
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsBlank(byte letter) => letter <= ' ' && (char)letter is ' ' or '\t' or '\v' or '\f';

    private readonly InvalidInputException Expected(string what) => Error($"expected {what} but found {Word(Offset)}.");

    private double ReadNumber()
    {
        var rest = text[Offset..];
        int length = 0;
        while (length < rest.Length && (char)rest[length] is >= '0' and <= '9' or '.' or '-' or '+' or 'e' or 'E')
            length++;
        if (!numbers.TryParse(rest[..length], out double value))
            throw Expected("a finite number");
        Offset += length;
        return value;
    }
}
