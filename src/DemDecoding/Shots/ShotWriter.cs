using DemDecoding.Files;
using DemDecoding.Shots;

namespace DemDecoding;

/// <summary>
/// Writes shots in any of Stim's formats, a batch at a time. A shot is its detectors and then its observables; either
/// count may be 0. Call <see cref="Complete"/> after the last batch.
/// </summary>
public sealed class ShotWriter : IDisposable
{
    private readonly Stream stream;
    private readonly bool leaveOpen;
    private readonly ShotLayout layout;
    private readonly ShotPrinter printer;
    private bool closed;

    /// <summary>Writes to a stream, which need not be able to seek.</summary>
    /// <param name="stream">The target. It is closed with the writer, unless <paramref name="leaveOpen"/>.</param>
    /// <param name="format">How to store the shots.</param>
    /// <param name="detectorCount">The detectors in each shot.</param>
    /// <param name="observableCount">The observables in each shot.</param>
    /// <param name="leaveOpen">Whether the stream outlives the writer.</param>
    public ShotWriter(Stream stream, ShotFormat format, int detectorCount, int observableCount, bool leaveOpen = false)
    {
        ArgumentNullException.ThrowIfNull(stream);
        (this.stream, this.leaveOpen) = (stream, leaveOpen);
        layout = new ShotLayout(detectorCount, observableCount);
        printer = new ShotPrinter(stream, ShotFormatNames.Checked(format), layout);
    }

    /// <summary>
    /// Writes a file that appears, whole, at <see cref="Complete"/>. Disposing before that leaves any existing file as
    /// it was.
    /// </summary>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static ShotWriter Create(string path, ShotFormat format, int detectorCount, int observableCount)
    {
        var output = AtomicOutput.Create(path);
        try
        {
            return new ShotWriter(output, format, detectorCount, observableCount);
        }
        catch
        {
            output.Dispose();
            throw;
        }
    }

    /// <summary>Adds a batch of shots.</summary>
    public void Write(ShotBatch shots)
    {
        ObjectDisposedException.ThrowIf(closed, this);
        layout.Require(shots);
        printer.Print(shots);
    }

    /// <summary>Ends the output, and puts a file in its place.</summary>
    /// <exception cref="InvalidInputException">
    /// The format is <c>ptb64</c>, and its last 64 shots are not full.
    /// </exception>
    public void Complete()
    {
        ObjectDisposedException.ThrowIf(closed, this);
        printer.RequireWholeGroups();
        closed = true;
        stream.Flush();
        if (!leaveOpen && stream is AtomicOutput file)
            file.Commit();
    }

    /// <summary>Closes the target.</summary>
    public void Dispose()
    {
        closed = true;
        if (!leaveOpen)
            stream.Dispose();
    }
}
