using DemDecoding.Experiments.Rates;
using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Sweeps;

/// <summary>Finds, before any sampling, what would stop a fit or a plot of a sweep's statistics.</summary>
internal static class FitForecast
{
    /// <summary>Warns of it. A single point is no curve, and so nobody is warned that it cannot be fitted.</summary>
    /// <param name="points">Those to be sampled.</param>
    /// <param name="earlier">The rows that the file holds already.</param>
    /// <param name="options">The sweep's.</param>
    /// <exception cref="InvalidInputException">A plot is to follow, and would fail.</exception>
    public static void Check(IReadOnlyList<SweepPoint> points, IEnumerable<Tally> earlier, SweepOptions options)
    {
        if (!options.PrecedesPlot && points.Count <= 1 || Obstacle(points, earlier, options.Warn) is not { } obstacle)
            return;
        if (options.PrecedesPlot)
            throw new InvalidInputException($"Nothing was sampled, because --plot would fail. {obstacle}");
        options.Warn($"These statistics cannot be fitted or plotted as they are. {obstacle}");
    }

    /// <summary>The cause, or null if there is none. What would only be left out gets a warning.</summary>
    private static string? Obstacle(IReadOnlyList<SweepPoint> points, IEnumerable<Tally> earlier, Action<string> warn)
    {
        var alike = points.Where(point => point.Metadata.Count > 0).GroupBy(point => new Metadata(point.Metadata).Json);
        if (alike.FirstOrDefault(equal => equal.Count() > 1)?.ToList() is [var first, var second, ..])
        {
            return $"{first.Name} and {second.Name} are both described as {new Metadata(first.Metadata)}, so nothing "
                + "can tell their rows apart. Rename them, or sweep each folder with its own --metadata KEY=VALUE.";
        }

        var planned = points.SelectMany(point => point.Decoders, Tally.Empty).ToList();
        if (!planned.Exists(row => row.Metadata.Number("p") > 0))
        {
            return "No point has an error rate p above 0 in its metadata. Name the files as in d=5,r=5,p=0.001.stim, "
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
