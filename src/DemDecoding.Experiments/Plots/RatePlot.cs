using System.Globalization;
using DemDecoding.Experiments.Thresholds;
using ScottPlot;

namespace DemDecoding.Experiments.Plots;

/// <summary>The logical against the physical error rate, on logarithmic axes, with the thresholds marked.</summary>
internal static class RatePlot
{
    public static List<ThresholdEstimate> Drawable(IReadOnlyList<ThresholdEstimate> estimates) =>
        estimates.Where(estimate => Visible(estimate).Any()).ToList() is [_, ..] drawable
            ? drawable
            : throw new InvalidInputException("There is nothing to plot: no row has an error rate p above 0.");

    /// <summary>Draws some of the series, on axes that would hold them all, so that panels can be compared.</summary>
    public static Panel Draw(
        ThresholdEstimate[] drawn, IReadOnlyList<ThresholdEstimate> all, Styles styles, PixelSize size,
        PlotOptions options)
    {
        var panel = new Panel(styles, "Physical error rate", options.RateName);
        var points = all.SelectMany(Visible).ToList();
        var lows = points.Where(point => point.Errors > 0).Select(point => point.Rate.Low);
        LogAxis.Fit(panel.Plot.Axes.Bottom, points.ConvertAll(point => point.P));
        LogAxis.Fit(panel.Plot.Axes.Left, [.. lows, .. points.Select(point => point.Rate.High)]);
        foreach (var estimate in drawn)
            MarkThreshold(panel, estimate);
        foreach (var estimate in drawn)
        {
            foreach (var curve in Visible(estimate).GroupBy(point => point.Distance))
                DrawCurve(panel, estimate.Series, curve);
        }

        if (options.Panels)
            panel.Plot.Title(Describe(drawn[0]));
        panel.AddKey(options.Panels ? [] : drawn.Select(estimate => (estimate.Series, Describe(estimate))), size);
        return panel;
    }

    /// <summary>A logarithmic axis has no place for p = 0.</summary>
    private static IEnumerable<Measurement> Visible(ThresholdEstimate estimate) =>
        estimate.Series.Points.Where(point => point.P > 0);

    private static void DrawCurve(Panel panel, Series series, IGrouping<double, Measurement> curve)
    {
        var marks = curve.Where(point => point.Errors > 0).Select(point => new Mark(
            Math.Log10(point.P), Math.Log10(point.Rate.Best), Math.Log10(point.Rate.Low), Math.Log10(point.Rate.High)));
        panel.AddCurve(series, curve.Key, [.. marks], joined: true);
        foreach (var point in curve.Where(point => point.Errors == 0))
            panel.AddUpperBound(series, curve.Key, Math.Log10(point.P), Math.Log10(point.Rate.High));
    }

    private static void MarkThreshold(Panel panel, ThresholdEstimate estimate)
    {
        if (estimate is not { Fit.Threshold: var threshold, Low: { } low, High: { } high })
            return;
        double left = Math.Log10(Math.Max(low, threshold / 100));
        var band = panel.Plot.Add.HorizontalSpan(left, Math.Log10(high), Colors.Black.WithAlpha(0.06));
        band.LineWidth = 0;
        panel.Plot.MoveToBack(band);

        // ScottPlot's own vertical line loses its dashes in SVG.
        double[] xs = [Math.Log10(threshold), Math.Log10(threshold)];
        double[] ys = [panel.Plot.Axes.Left.Min, panel.Plot.Axes.Left.Max];
        var line = panel.Plot.Add.ScatterLine(xs, ys, Colors.Gray);
        (line.LineWidth, line.LinePattern) = (1.1f, panel.Styles.LineOf(estimate.Series));
    }

    /// <summary>The name, and the threshold to as many digits as its interval supports.</summary>
    private static string Describe(ThresholdEstimate estimate)
    {
        if (estimate is not { Fit.Threshold: var threshold, Low: { } low, High: { } high })
            return Styles.LabelOf(estimate.Series);
        double reach = 100 * Math.Max(high - threshold, threshold - low);
        string digits = $"F{Math.Clamp((int)Math.Ceiling(-Math.Log10(reach / 3)), 0, 6)}";
        return $"{Styles.LabelOf(estimate.Series)}: threshold {Format(100 * threshold)} ± {Format(reach)}%";

        string Format(double percent) => percent.ToString(digits, CultureInfo.InvariantCulture);
    }
}
