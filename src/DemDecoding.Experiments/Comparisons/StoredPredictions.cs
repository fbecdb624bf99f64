using DemDecoding.Experiments.Sampling;
using DemDecoding.Shots;

namespace DemDecoding.Experiments.Comparisons;

/// <summary>What another decoder predicted for recorded shots.</summary>
/// <param name="name">The decoder's.</param>
/// <param name="predictions">A record for each shot.</param>
/// <param name="origin">What messages call the records.</param>
internal sealed class StoredPredictions(string name, ShotBatch predictions, string origin) : INumberedDecoder
{
    public string Name => name;

    public string Settings => "";

    public static StoredPredictions Load(string name, string path, ShotFormat format, int observables)
    {
        try
        {
            using var reader = ShotReader.Open(path, format, 0, observables);
            return new StoredPredictions(name, reader.ReadToEnd(), path);
        }
        catch (ShotWidthException error)
        {
            throw new InvalidInputException(
                $"{error.Message} The model has {observables} observables. These predictions are for another model, "
                + $"or are not {format.Name()} (--predictions_format).",
                error);
        }
    }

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
        new($"{origin} holds {predictions.ShotCount} predictions, {cause}. They must be for the same run.");
}
