using DemDecoding.Shots;

namespace DemDecoding.Cli;

/// <summary>A file of true observables, which must hold exactly one record for each shot.</summary>
internal sealed class ObservableFeed(string path, ShotFormat format, int observableCount) : IDisposable
{
    private const string Advice = "They must come from the same run, and --obs_in_format must be right.";

    private readonly ShotReader reader = ShotReader.Open(path, format, 0, observableCount);
    private ShotBatch records = new(0, observableCount);

    public ShotBatch Next(int count)
    {
        if (records.ShotCount != count)
            records = new ShotBatch(count, observableCount);

        // Records of no bits may take no bytes, and then cannot be counted.
        return Read(records) == count || observableCount == 0
            ? records
            : throw new InvalidInputException(
                $"{path} holds fewer observable records ({reader.ShotsRead}) than there are shots. {Advice}");
    }

    public void RequireEnd()
    {
        long shots = reader.ShotsRead;
        if (Read(new ShotBatch(1, observableCount)) > 0)
            throw new InvalidInputException($"{path} holds more observable records than the {shots} shots. {Advice}");
    }

    public void Dispose() => reader.Dispose();

    private int Read(ShotBatch batch)
    {
        try
        {
            return reader.Read(batch);
        }
        catch (ShotWidthException error)
        {
            throw new InvalidInputException(
                $"{error.Message} The model has {observableCount} observables. These records come from another model, "
                + $"or are not {format.Name()} (--obs_in_format).",
                error);
        }
    }
}
