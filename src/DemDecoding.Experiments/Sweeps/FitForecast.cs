using DemDecoding.Experiments.Rates;
using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Sweeps;

/// <summary>Finds, before any sampling, what would stop a fit or a plot of a sweep's statistics.</summary>
internal static class FitForecast
{
    /// <summary>The cause, or null if there is none.</summary>
    /// <param name="points">Those to be sampled.</param>
    /// <param name="earlier">The rows that the file holds already.</param>
    /// <param name="warn">Told of what would only be left out.</param>
    public static string? Obstacle(IReadOnlyList<SweepPoint> points, IEnumerable<Tally> earlier, Action<string> warn)
    {
        var alike = points.GroupBy(point => new Metadata(point.Metadata).Json);
        if (alike.FirstOrDefault(equal => equal.Count() > 1)?.ToList() is [var first, var second, ..])
        {
            return $"{first.Name} and {second.Name} are both described as {new Metadata(first.Metadata)}, so nothing "
                + "can tell their rows apart. Rename them, or sweep each folder with its own --metadata KEY=VALUE.";
        }

        var planned = points.SelectMany(point => point.Decoders, Tally.Empty).ToList();
        if (!planned.Exists(row => row.Metadata.Number("p") > 0))
        {
            return "No point has an error rate p above 0. Name the files as in d=5,r=5,p=0.001.stim, "
                + "or give --metadata.";
        }

        if (planned.Find(row => row.Metadata.Number("d") is null) is { } unsized)
            warn($"{unsized.Metadata} has no distance d, so it can be plotted but not fitted.");
        try
        {
            var rows = earlier.Concat(planned.Select(row => row with { Shots = 1 })).DistinctBy(row => row.StrongId);
            new SeriesGrouping("p", "d").Group(rows.Select(Reading.Of), new RateUnit(), warn);
            return null;
        }
        catch (InvalidInputException error)
        {
            return error.Message;
        }
    }
}
