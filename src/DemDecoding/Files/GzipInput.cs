using System.IO.Compression;

namespace DemDecoding.Files;

/// <summary>Decompresses gzip. Unlike <see cref="GZipStream"/> alone, it refuses data that was cut short.</summary>
internal sealed class GzipInput : SequentialStream
{
    private const int TrialInput = 1 << 17, ConvincingOutput = 64;

    private readonly ExtensibleSource source;
    private readonly GZipStream inflater;
    private readonly string name;
    private bool ended;

    private GzipInput(Stream compressed, string name)
        : base(FileAccess.Read)
    {
        source = new ExtensibleSource(compressed);
        inflater = new GZipStream(source, CompressionMode.Decompress);
        this.name = name;
    }

    private static ReadOnlySpan<byte> Signature => [0x1F, 0x8B, 0x08];

    /// <summary>A whole gzip member that holds the one byte '!'.</summary>
    private static ReadOnlySpan<byte> Probe =>
        [0x1F, 0x8B, 8, 0, 0, 0, 0, 0, 0, 3, 0x53, 4, 0, 0xD3, 0xFF, 0x6B, 0x9E, 1, 0, 0, 0];

    /// <summary>The content of a stream that may be gzipped.</summary>
    /// <param name="input">The stream, which the result owns.</param>
    /// <param name="name">The file's name.</param>
    /// <param name="binary">Whether plain content could begin with any bytes, gzip's signature among them.</param>
    public static PeekableStream Unwrap(PeekableStream input, string name, bool binary)
    {
        bool gzipped = input.Peek(Signature.Length).SequenceEqual(Signature)
            && (!binary || name.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) || Inflates(input, name));
        return gzipped ? new PeekableStream(new GzipInput(input, name)) : input;
    }

    public override int Read(Span<byte> buffer)
    {
        if (ended || buffer.IsEmpty)
            return 0;
        try
        {
            int count = inflater.Read(buffer);
            if (count > 0)
                return count;

            // One more member decodes to its own content only if the data ended between members.
            ended = true;
            source.Append(Probe.ToArray());
            return inflater.ReadByte() == '!' && inflater.ReadByte() < 0 ? 0 : throw new InvalidDataException();
        }
        catch (InvalidDataException error)
        {
            throw new InvalidInputException($"{name}: the gzip data is damaged or cut short.", error);
        }
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            inflater.Dispose();
        base.Dispose(disposing);
    }

    /// <summary>Whether the input is whole gzip data, checksum included, or begins as a longer stretch of it.</summary>
    private static bool Inflates(PeekableStream input, string name)
    {
        using var trial = new GzipInput(new MemoryStream(input.Peek(TrialInput).ToArray()), name);
        try
        {
            trial.ReadAtLeast(new byte[ConvincingOutput], ConvincingOutput, throwOnEndOfStream: false);
            return true;
        }
        catch (InvalidInputException)
        {
            return false;
        }
    }

    private sealed class ExtensibleSource(Stream compressed) : SequentialStream(FileAccess.Read)
    {
        private MemoryStream? appended;

        public void Append(byte[] bytes) => appended = new MemoryStream(bytes);

        public override int Read(Span<byte> buffer) => (appended ?? compressed).Read(buffer);

        protected override void Dispose(bool disposing)
        {
            if (disposing)
                compressed.Dispose();
            base.Dispose(disposing);
        }
    }
}
