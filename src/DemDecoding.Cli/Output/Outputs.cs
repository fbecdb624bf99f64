using System.Text;
using DemDecoding.Files;

namespace DemDecoding.Cli;

/// <summary>The outputs of one run. None takes its place until all are safely written.</summary>
internal sealed class Outputs(Terminal terminal) : IDisposable
{
    private readonly List<AtomicOutput> files = [];
    private readonly List<Action> endings = [];

    /// <summary>Whether shots go to standard output while the work goes on.</summary>
    public bool StreamsResults { get; private set; }

    /// <summary>Shots for a file, or for standard output if there is no path.</summary>
    public ShotWriter Shots(string? path, ShotFormat format, int detectorCount, int observableCount)
    {
        var writer = new ShotWriter(Open(path), format, detectorCount, observableCount, leaveOpen: true);
        endings.Add(writer.Complete);
        StreamsResults |= path is null;
        return writer;
    }

    /// <summary>Text for a file, or for standard output if there is no path.</summary>
    public TextWriter Text(string? path)
    {
        var writer = new StreamWriter(Open(path), new UTF8Encoding(false), 1 << 14, leaveOpen: true) { NewLine = "\n" };
        endings.Add(writer.Flush);
        return writer;
    }

    public void Commit()
    {
        endings.ForEach(end => end());
        files.ForEach(file => file.Finish());
        files.ForEach(file => file.Commit());
    }

    public void Dispose() => files.ForEach(file => file.Dispose());

    private AtomicOutput Open(string? path)
    {
        files.Add(terminal.OpenOutput(path));
        return files[^1];
    }
}
