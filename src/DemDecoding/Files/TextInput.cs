using System.Text;

namespace DemDecoding.Files;

/// <summary>
/// The lines of a text file, however it was saved: plain or gzipped; UTF-8, UTF-16, UTF-32 or a Windows code page;
/// with or without a byte-order mark and a last newline; with LF, CRLF or CR. Every text reader goes through this.
/// </summary>
internal sealed class TextInput : IDisposable
{
    public const int DefaultMaxLineLength = 1 << 24;

    private readonly Stream utf8;
    private readonly int maxLineLength;
    private byte[] buffer = new byte[1 << 16];
    private int lineStart, lineLength, next, end;
    private bool ended, afterCarriageReturn;

    /// <summary>Reads a stream, and closes it when disposed unless told to leave it open.</summary>
    public TextInput(Stream source, string name, int maxLineLength = DefaultMaxLineLength, bool leaveOpen = false)
    {
        var input = new PeekableStream(source, leaveOpen);
        try
        {
            StoredLength = source.CanSeek ? source.Length : 0;
            utf8 = TextEncodings.ToUtf8(GzipInput.Unwrap(input, name, binary: false));
        }
        catch
        {
            input.Dispose();
            throw;
        }

        Name = name;
        this.maxLineLength = maxLineLength;
    }

    /// <summary>What messages call this input.</summary>
    public string Name { get; }

    /// <summary>The bytes of the file as it is stored, or 0 for a pipe.</summary>
    public long StoredLength { get; }

    /// <summary>The number of the line last read, counting from 1.</summary>
    public long LineNumber { get; private set; }

    /// <summary>The line last read, in UTF-8 and without its end. The next read overwrites it.</summary>
    public ReadOnlySpan<byte> Line => buffer.AsSpan(lineStart, lineLength);

    public static TextInput Open(string path, int maxLineLength = DefaultMaxLineLength) =>
        new(InputFile.Open(path), path, maxLineLength);

    public static TextInput FromString(string text, string name, int maxLineLength = DefaultMaxLineLength) =>
        new(new MemoryStream(Encoding.UTF8.GetBytes(text)), name, maxLineLength);

    /// <summary>Moves <see cref="Line"/> to the next line, if there is one.</summary>
    public bool NextLine()
    {
        if (afterCarriageReturn && (next < end || Refill()) && buffer[next] == '\n')
            next++;

        int length = 0, found;
        while ((found = buffer.AsSpan(next + length, end - next - length).IndexOfAny((byte)'\n', (byte)'\r')) < 0)
        {
            length = end - next;
            if (length > maxLineLength || !Refill())
                break;
        }

        length += Math.Max(found, 0);
        (lineStart, lineLength) = (next, length);
        afterCarriageReturn = found >= 0 && buffer[next + length] == '\r';
        if (found < 0 && length == 0)
            return false;

        LineNumber++;
        next += found < 0 ? length : length + 1;
        if (length > maxLineLength)
            throw Error($"the line is longer than the limit of {maxLineLength} bytes. {ModelLimits.Advice}");

        // Files joined end to end keep a mark where each began.
        if (length >= 3 && buffer[lineStart] == 0xEF && Line.StartsWith("\uFEFF"u8))
            (lineStart, lineLength) = (lineStart + 3, length - 3);
        return true;
    }

    /// <summary>The next line as a string, or null at the end.</summary>
    public string? ReadLine() => NextLine() ? TextEncodings.Decode(Line) : null;

    /// <summary>All remaining lines, each ending in LF.</summary>
    public string ReadToEnd()
    {
        var text = new StringBuilder();
        while (ReadLine() is { } line)
            text.Append(line).Append('\n');
        return text.ToString();
    }

    /// <summary>An error that names the file and the current line, and quotes it.</summary>
    /// <param name="cause">A sentence that begins in lower case.</param>
    /// <param name="offset">The byte of <see cref="Line"/> at fault, if there is one.</param>
    public InvalidInputException Error(string cause, int offset = -1)
    {
        const int Context = 40;
        string column = offset < 0 ? "" : $", column {TextEncodings.Decode(Line[..offset]).Length + 1}";
        string quote = offset > Context
            ? "Near: " + TextEncodings.Quote(Line[(offset - Context)..])
            : "The line: " + TextEncodings.Quote(Line);
        return new InvalidInputException($"{Name}, line {LineNumber}{column}: {cause} {quote}");
    }

    public void Dispose() => utf8.Dispose();

    /// <summary>Reads more behind the unread bytes, making room first if there is none.</summary>
    private bool Refill()
    {
        if (ended)
            return false;
        if (end == buffer.Length)
        {
            var unread = buffer.AsSpan(next, end - next);
            if (unread.Length > buffer.Length / 2)
                buffer = new byte[Math.Min(2L * buffer.Length, Array.MaxLength)];
            unread.CopyTo(buffer);
            (next, end) = (0, unread.Length);
        }

        int count = utf8.Read(buffer.AsSpan(end));
        end += count;
        ended = count == 0;
        return !ended;
    }
}
