using System.Globalization;
using DemDecoding.Experiments.Thresholds;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace DemDecoding.Experiments.Plots;

/// <summary>
/// The fitted points against the rescaled error rate, where a good fit puts all distances on one curve.
/// </summary>
internal static class CollapsePlot
{
    public static List<ThresholdEstimate> Drawable(IReadOnlyList<ThresholdEstimate> estimates, PlotOptions options)
    {
        var fitted = estimates.Where(estimate => estimate.Fit is not null).ToList();
        if (fitted.Count == 0)
        {
            throw new InvalidInputException(
                $"There is no threshold to collapse the curves around. {estimates[0].Note}");
        }

        foreach (var estimate in estimates.Except(fitted))
            options.Warn($"Left out {estimate.Series.Label}. {estimate.Note}");
        return fitted;
    }

    public static Panel Draw(ThresholdEstimate[] drawn, Styles styles, PixelSize size, PlotOptions options)
    {
        var panel = new Panel(styles, "Rescaled error rate (p − threshold) · d^(1/ν)", options.RateName);
        foreach (var estimate in drawn)
        {
            var (fit, points) = (estimate.Fit!, estimate.Fitted);
            double[] xs = MathNet.Numerics.Generate.LinearSpaced(100, points.Min(fit.Rescale), points.Max(fit.Rescale));
            var line = panel.Plot.Add.ScatterLine(xs, Array.ConvertAll(xs, fit.RateAt), Styles.Ink);
            (line.LinePattern, line.LineWidth) = (styles.LineOf(estimate.Series), 1.2f);
            foreach (var curve in points.GroupBy(point => point.Distance))
            {
                var marks = curve.Select(
                    point => new Mark(fit.Rescale(point), point.Rate.Best, point.Rate.Low, point.Rate.High));
                panel.AddCurve(estimate.Series, curve.Key, [.. marks], joined: false);
            }
        }

        panel.Plot.Axes.AutoScale();
        foreach (var axis in new IAxis[] { panel.Plot.Axes.Bottom, panel.Plot.Axes.Left })
            axis.TickGenerator = new NumericAutomatic { LabelFormatter = Label, TickDensity = 0.5 };
        panel.AddKey(drawn.Select(estimate => (estimate.Series, Describe(estimate))), size);
        return panel;
    }

    /// <summary>Adding zero turns a negative zero into a plain one.</summary>
    private static string Label(double value) =>
        (Math.Round(value, 9) + 0).ToString("0.#########", CultureInfo.InvariantCulture).Replace('-', '−');

    private static string Describe(ThresholdEstimate estimate) =>
        string.Create(CultureInfo.InvariantCulture, $"{Styles.LabelOf(estimate.Series)}: ν = {estimate.Fit!.Nu:F2}");
}
