using DemDecoding.Experiments.Rates;
using DemDecoding.Experiments.Statistics;
using DemDecoding.Experiments.Thresholds;

namespace DemDecoding.Experiments.Plots;

/// <summary>
/// Logical error rates against a key of the metadata. Against p and by distance, thresholds are marked.
/// </summary>
internal static class RatePlot
{
    public static Figure Of(IEnumerable<Reading> readings, PlotOptions options)
    {
        var (key, group) = Keys(options);
        if (options.Group is not null && readings.All(reading => reading.Text(group) is null))
            throw new InvalidInputException($"No row has the key '{group}' in its json_metadata.");
        var all = new SeriesGrouping(key, group).Group(readings, options.Unit, options.Warn);
        return Of(all.ConvertAll(one => (key, group) is ("p", "d") ? ThresholdEstimate.Of(one) : new(one)), options);
    }

    /// <param name="fits">The series along the options' keys, each with its threshold if it has one.</param>
    /// <param name="options">What to show.</param>
    public static Figure Of(IReadOnlyList<ThresholdEstimate> fits, PlotOptions options)
    {
        var (key, group) = Keys(options);
        var all = fits.Select(fit => fit.Series).ToList();

        // Every panel has the same axes, so that they can be compared.
        var points = all.SelectMany(series => series.Points).ToList();
        var x = new KeyAxis(key, points, options.XAxis);
        var extent = points.Select(MarkOf).Where(mark => x.Scale.Holds(mark.X)).SelectMany(mark => mark.Extent);
        var y = new Scale(options.RateName, extent, logarithmic: true, options.YAxis);
        var styles = new Styles(all, group);
        var panels = Chart.Deal(fits, fit => fit.Series, options).Select(Draw).ToList();

        // A narrow figure has no room to say on each line what its number is.
        bool isTerse = Key.IsNarrow(options) && fits.Any(fit => fit.Fit is not null);
        var lines = fits.Select(fit => (fit.Series, Describe(fit, isTerse ? "" : "threshold ")));
        return new Figure(panels, styles.KeyTo(panels, lines, isTerse ? "threshold" : null), options);

        Mark MarkOf(Reading point) => new(x!.ValueOf(point), point.Rate!.Value, IsEstimate: point.Counts is null);

        Panel Draw(List<ThresholdEstimate> drawn)
        {
            var panel = new Panel(x.Scale, y, options.Panels ? drawn[0].Series.Label : null);
            foreach (var fit in drawn)
            {
                if (fit is { Fit.Threshold: var threshold, Low: { } low, High: { } high })
                    panel.AddUpright(styles.PenOf(fit.Series), new Rate(threshold, low, high));
                foreach (var curve in fit.Series.Points.GroupBy(point => styles.CurveOf(fit.Series, point)))
                    panel.AddCurve(styles.PenOf(fit.Series, curve.First()), curve.Select(MarkOf));
            }

            return panel;
        }
    }

    private static (string Key, string Group) Keys(PlotOptions options) =>
        (options.X ?? "p", options.Group ?? (options.X == "d" ? "p" : "d"));

    private static string Describe(ThresholdEstimate estimate, string word) =>
        estimate is { Fit.Threshold: var threshold, Low: { } low, High: { } high }
            ? $"{estimate.Series.Label}: {word}{Styles.WithInterval(100 * threshold, 100 * low, 100 * high, "%")}"
            : estimate.Series.Label;
}
