using DemDecoding.Shots;

namespace DemDecoding.Cli;

/// <summary>The shots of a run, a batch at a time, with any appended observables taken off.</summary>
internal sealed class ShotFeed : IDisposable
{
    private readonly Stream source;
    private readonly ShotFormat format;
    private readonly DetectorErrorModel model;
    private readonly bool appended;
    private readonly ShotReader reader;
    private readonly ShotBatch stored, events, observables;

    public ShotFeed(
        Stream source, string name, ShotFormat format, DetectorErrorModel model, bool appended, int batchSize)
    {
        (this.source, Name, this.format, this.model, this.appended) = (source, name, format, model, appended);
        int appendedCount = appended ? model.ObservableCount : 0;
        try
        {
            reader = new ShotReader(source, format, model.DetectorCount, appendedCount, name);
        }
        catch (ShotWidthException error)
        {
            throw Explained(error);
        }

        stored = new ShotBatch(batchSize, reader.BitsPerShot);
        Events = events = appended ? new ShotBatch(batchSize, model.DetectorCount) : stored;
        Observables = observables = new ShotBatch(batchSize, appendedCount);
    }

    public string Name { get; }

    /// <summary>The detection events of the current batch.</summary>
    public ShotBatch Events { get; private set; }

    /// <summary>The observables that were appended to them; no bits wide if none were.</summary>
    public ShotBatch Observables { get; private set; }

    /// <summary>The number of the current batch's first shot.</summary>
    public long Start { get; private set; }

    /// <summary>How much of the input has been read, or NaN for a pipe.</summary>
    public double Fraction => source.CanSeek ? (double)source.Position / source.Length : double.NaN;

    public bool Next()
    {
        Start = reader.ShotsRead;
        int count;
        try
        {
            count = reader.Read(stored);
        }
        catch (ShotWidthException error)
        {
            throw Explained(error);
        }

        (Events, Observables) = (events.Slice(0, count), observables.Slice(0, count));
        if (appended)
        {
            AppendedObservables.Split(stored, Events, Observables);
        }
        else if (Start == 0 && format == ShotFormat.B8
            && AppendedObservables.SeemPresent(Events, model.ObservableCount))
        {
            throw new InvalidInputException(
                $"{Name}: the shots have observables appended. Add {ShotFlags.AppendedFlag}.");
        }
        return count > 0;
    }

    public void Dispose() => reader.Dispose();

    private InvalidInputException Explained(ShotWidthException error)
    {
        string advice = appended
            ? $"if no observables are appended to the shots, leave out {ShotFlags.AppendedFlag}"
            : $"if observables are appended to the shots, add {ShotFlags.AppendedFlag}";
        return new InvalidInputException(
            $"{error.Message} The model has {model.DetectorCount} detectors and {model.ObservableCount} observables: "
            + $"{advice}. Otherwise they come from another model, are cut short, "
            + $"are not {format.Name()} (--in_format), or are raw measurements (--measurements).",
            error);
    }
}
