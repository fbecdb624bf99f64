using DemDecoding.Files;
using DemDecoding.Shots;

namespace DemDecoding;

/// <summary>
/// Reads shots in any of Stim's formats, plain or gzipped, a batch at a time. A shot is its detectors and then its
/// observables; either count may be 0.
/// </summary>
public sealed class ShotReader : IDisposable
{
    private readonly ShotLayout layout;
    private readonly ShotParser parser;

    /// <summary>Reads from a stream, which need not be able to seek.</summary>
    /// <param name="stream">The source. It is closed with the reader, unless <paramref name="leaveOpen"/>.</param>
    /// <param name="format">How the shots are stored.</param>
    /// <param name="detectorCount">The detectors in each stored shot.</param>
    /// <param name="observableCount">The observables in each stored shot.</param>
    /// <param name="name">What messages call the source.</param>
    /// <param name="leaveOpen">Whether the stream outlives the reader.</param>
    /// <exception cref="InvalidInputException">The data is plainly not such shots.</exception>
    public ShotReader(
        Stream stream, ShotFormat format, int detectorCount, int observableCount, string name = "The shots",
        bool leaveOpen = false)
    {
        ArgumentNullException.ThrowIfNull(stream);
        var input = new PeekableStream(stream, leaveOpen);
        try
        {
            layout = new ShotLayout(detectorCount, observableCount);
            parser = ShotFormatNames.Checked(format) is ShotFormat.B8 or ShotFormat.R8 or ShotFormat.Ptb64
                ? OpenBinary(input, name, format, stream.CanSeek ? stream.Length - stream.Position : 0)
                : new TextShotParser(new TextInput(input, name, LongestLine), format, layout);
        }
        catch
        {
            input.Dispose();
            throw;
        }
    }

    /// <summary>The detectors and observables of a shot together.</summary>
    public int BitsPerShot => layout.Bits;

    /// <summary>The number of shots read so far.</summary>
    public long ShotsRead => parser.Count;

    /// <summary>Room for a shot of all ones in the wordiest format.</summary>
    private int LongestLine => (int)Math.Clamp(12L * layout.Bits, TextInput.DefaultMaxLineLength, 2_000_000_000);

    /// <summary>Reads from a file.</summary>
    /// <exception cref="InvalidInputException">The file is plainly not such shots.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static ShotReader Open(string path, ShotFormat format, int detectorCount, int observableCount) =>
        new(InputFile.Open(path), format, detectorCount, observableCount, path);

    /// <summary>
    /// Overwrites a batch with the next shots, and returns how many: fewer than it holds only at the end.
    /// </summary>
    /// <exception cref="InvalidInputException">A shot is malformed, cut short or of another width.</exception>
    public int Read(ShotBatch shots)
    {
        layout.Require(shots);
        return parser.Read(shots);
    }

    /// <summary>Reads all remaining shots into memory.</summary>
    /// <exception cref="InvalidInputException">A shot is malformed, cut short or of another width.</exception>
    public ShotBatch ReadToEnd()
    {
        var part = new ShotBatch(Math.Max(1, (1 << 12) / Math.Max(1, layout.Bytes)), BitsPerShot);
        using var bytes = new MemoryStream();
        int total = 0;
        for (int count; (count = Read(part)) > 0; total = checked(total + count))
            bytes.Write(part.Slice(0, count).Bytes.Span);
        return new ShotBatch(bytes.GetBuffer().AsMemory(0, (int)bytes.Length), total, BitsPerShot);
    }

    /// <summary>Closes the source.</summary>
    public void Dispose() => parser.Dispose();

    private BinaryShotParser OpenBinary(PeekableStream input, string name, ShotFormat format, long size)
    {
        var content = GzipInput.Unwrap(input, name, binary: true);
        ShotMixUps.RefuseText(content, name, format, layout);
        var binary = new BinaryShotParser(content, name, format, layout);
        if (content == input)
            binary.CheckSize(size);
        return binary;
    }
}
