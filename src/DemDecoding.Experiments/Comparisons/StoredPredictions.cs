using DemDecoding.Experiments.Sampling;
using DemDecoding.Shots;

namespace DemDecoding.Experiments.Comparisons;

/// <summary>What another decoder predicted for recorded shots, from a file with a record for each.</summary>
internal sealed class StoredPredictions : INumberedDecoder
{
    private readonly string path;
    private readonly ShotBatch predictions;

    public StoredPredictions(string name, string path, ShotFormat format, int observables)
    {
        (Name, this.path) = (name, path);
        try
        {
            using var reader = ShotReader.Open(path, format, 0, observables);
            predictions = reader.ReadToEnd();
        }
        catch (ShotWidthException error)
        {
            throw new InvalidInputException(
                $"{error.Message} The model has {observables} observables. These predictions are for another model, "
                + $"or are not {format.Name()} (--predictions_format).",
                error);
        }
    }

    public string Name { get; }

    public string Settings => "";

    public void Decode(
        ShotBatch detectionEvents, Func<long, long> numberOf, Answers answers, CancellationToken cancellation)
    {
        for (int shot = 0; shot < detectionEvents.ShotCount; shot++)
        {
            if (numberOf(shot) >= predictions.ShotCount)
                throw Mismatch("fewer than there are shots");
            predictions[(int)numberOf(shot)].CopyTo(answers.Predictions[shot]);
        }
    }

    public void RequireCount(long shots)
    {
        if (predictions.ShotCount != shots)
            throw Mismatch($"but there are {shots} shots");
    }

    private InvalidInputException Mismatch(string cause) =>
        new($"{path} holds {predictions.ShotCount} predictions, {cause}. They must be for the same run.");
}
