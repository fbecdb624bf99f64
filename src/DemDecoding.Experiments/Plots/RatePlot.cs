using System.Globalization;
using DemDecoding.Experiments.Thresholds;
using ScottPlot;

namespace DemDecoding.Experiments.Plots;

/// <summary>The logical against the physical error rate, on logarithmic axes, with the thresholds marked.</summary>
internal static class RatePlot
{
    public static Figure Draw(IReadOnlyList<ThresholdEstimate> estimates, PlotOptions options)
    {
        // A logarithmic axis has no place for p = 0.
        var points = estimates.SelectMany(estimate => estimate.Series.Points).Where(point => point.P > 0).ToList();
        if (points.Count == 0)
            throw new InvalidInputException("There is nothing to plot: no row has an error rate p above 0.");

        var figure = new Figure(estimates, points, options.Title);
        foreach (var (series, estimate) in estimates.Index())
        {
            MarkThreshold(figure, series, estimate);
            foreach (var curve in estimate.Series.Points.Where(point => point.P > 0).GroupBy(point => point.Distance))
                DrawCurve(figure, series, curve);
        }

        figure.Plot.XLabel("Physical error rate");
        figure.Plot.YLabel(options.RateName);
        LogAxis.Fit(figure.Plot.Axes.Bottom, points.ConvertAll(point => point.P));
        LogAxis.Fit(figure.Plot.Axes.Left, [.. points.SelectMany(point => new[] { point.Errors > 0 ? point.Rate.Low : point.Rate.High, point.Rate.High })]);
        LegendItem[] bound = [new() { LabelText = "no errors: 95% upper bound", MarkerStyle = new(MarkerShape.FilledTriangleDown, 9, Figure.Ink) }];
        figure.AddKey(Describe, points.Exists(point => point.Errors == 0) ? bound : []);
        return figure;
    }

    private static void DrawCurve(Figure figure, int series, IGrouping<double, Measurement> curve)
    {
        var measured = curve.Where(point => point.Errors > 0).Select(point =>
            (Math.Log10(point.P), Math.Log10(point.Rate.Best), Math.Log10(point.Rate.Low), Math.Log10(point.Rate.High)));
        figure.AddPoints(series, curve.Key, [.. measured], joined: true);
        foreach (var point in curve.Where(point => point.Errors == 0))
            figure.Plot.Add.Marker(Math.Log10(point.P), Math.Log10(point.Rate.High), MarkerShape.FilledTriangleDown, 9, figure.ColourOf(curve.Key));
    }

    private static void MarkThreshold(Figure figure, int series, ThresholdEstimate estimate)
    {
        if (estimate is not { Fit: { } fit, Low: { } low, High: { } high })
            return;
        var band = figure.Plot.Add.HorizontalSpan(Math.Log10(Math.Max(low, fit.Threshold / 100)), Math.Log10(high), Colors.Black.WithAlpha(0.05));
        band.LineWidth = 0;
        figure.Plot.Add.VerticalLine(Math.Log10(fit.Threshold), 1.1f, Colors.Gray, Figure.LineOf(series));
    }

    private static string Describe(ThresholdEstimate estimate) =>
        estimate.Fit is { } fit ? string.Create(CultureInfo.InvariantCulture, $": threshold {Percent(fit.Threshold)}%") : "";

    /// <summary>Three significant digits, with trailing zeros kept.</summary>
    private static string Percent(double rate) =>
        (100 * rate).ToString($"F{Math.Max(0, -(int)Math.Floor(Math.Log10(rate)))}", CultureInfo.InvariantCulture);
}
