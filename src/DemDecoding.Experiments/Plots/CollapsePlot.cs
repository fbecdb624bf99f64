using System.Globalization;
using DemDecoding.Experiments.Thresholds;
using MathNet.Numerics;

namespace DemDecoding.Experiments.Plots;

/// <summary>
/// The fitted points against the rescaled error rate, where a good fit puts all distances on one curve.
/// </summary>
internal static class CollapsePlot
{
    private const string Rescaled = "Rescaled error rate (p − threshold) · d^(1/ν)";

    public static Figure Of(IReadOnlyList<ThresholdEstimate> estimates, PlotOptions options)
    {
        var fitted = estimates.Where(estimate => estimate.Fit is not null).ToList();
        if (fitted.Count == 0)
        {
            throw new InvalidInputException(
                $"There is no threshold to collapse the curves around. {estimates[0].Note}");
        }

        foreach (var estimate in estimates.Except(fitted))
            options.Warn($"Left out {estimate.Series.Label}. {estimate.Note}");
        var styles = new Styles(fitted.ConvertAll(estimate => estimate.Series), "d");
        var panels = Chart.Deal(fitted, estimate => estimate.Series, options)
            .Select(drawn => Draw(drawn, styles, options)).ToList();
        var key = styles.KeyTo(panels, fitted.Select(estimate => (estimate.Series, Describe(estimate))));
        return new Figure(panels, key, options);
    }

    private static Panel Draw(List<ThresholdEstimate> drawn, Styles styles, PlotOptions options)
    {
        var marks = drawn.SelectMany(estimate => estimate.Fitted, MarkOf).ToList();
        var panel = new Panel(
            new Scale(Rescaled, marks.Select(mark => mark.X), logarithmic: false, options.XAxis),
            new Scale(options.RateName, marks.SelectMany(mark => mark.Extent), logarithmic: false, options.YAxis),
            options.Panels ? drawn[0].Series.Label : null);
        foreach (var estimate in drawn)
        {
            var (series, fit, points) = (estimate.Series, estimate.Fit!, estimate.Fitted);
            double[] xs = Generate.LinearSpaced(100, points.Min(fit.Rescale), points.Max(fit.Rescale));
            panel.AddLine(styles.PenOf(series), xs.Select(x => (x, fit.RateAt(x))));
            foreach (var point in points)
                panel.AddCurve(styles.PenOf(series, point.Source), [MarkOf(estimate, point)]);
        }

        return panel;
    }

    private static Mark MarkOf(ThresholdEstimate estimate, Measurement point) =>
        new(estimate.Fit!.Rescale(point), point.Rate);

    private static string Describe(ThresholdEstimate estimate) =>
        string.Create(CultureInfo.InvariantCulture, $"{estimate.Series.Label}: ν = {estimate.Fit!.Nu:F2}");
}
