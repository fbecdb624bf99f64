namespace DemDecoding.Files;

/// <summary>Lets a reader look ahead in a file or a pipe without using the bytes up.</summary>
internal sealed class PeekableStream(Stream source, bool leaveOpen = false) : SequentialStream(FileAccess.Read)
{
    private byte[] ahead = [];
    private int start, end;
    private bool ended;

    /// <summary>The next <paramref name="count"/> bytes, or all that remain.</summary>
    public ReadOnlySpan<byte> Peek(int count)
    {
        if (ahead.Length < start + count)
            Array.Resize(ref ahead, start + count);
        while (end < start + count && !ended)
        {
            int read = source.Read(ahead.AsSpan(end));
            end += read;
            ended = read == 0;
        }

        return ahead.AsSpan(start, Math.Min(count, end - start));
    }

    /// <summary>Passes over bytes that have been peeked at.</summary>
    public void Skip(int count) => start += count;

    public override int Read(Span<byte> buffer)
    {
        if (start == end)
            return ended ? 0 : source.Read(buffer);

        int count = Math.Min(buffer.Length, end - start);
        ahead.AsSpan(start, count).CopyTo(buffer);
        start += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing && !leaveOpen)
            source.Dispose();
        base.Dispose(disposing);
    }
}
