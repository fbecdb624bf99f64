using System.Globalization;
using DemDecoding.Experiments.Thresholds;
using MathNet.Numerics;

namespace DemDecoding.Experiments.Plots;

/// <summary>The fitted points against the rescaled error rate, where a good fit puts all distances on one curve.</summary>
internal static class CollapsePlot
{
    public static Figure Draw(IReadOnlyList<ThresholdEstimate> estimates, PlotOptions options)
    {
        var fitted = estimates.Where(estimate => estimate.Fit is not null).ToList();
        if (fitted.Count == 0)
            throw new InvalidInputException($"There is no threshold to collapse the curves around. {estimates[0].Note}");
        foreach (var estimate in estimates.Except(fitted))
            options.Warn($"Left out {estimate.Series.Label}. {estimate.Note}");

        var figure = new Figure(fitted, fitted.SelectMany(estimate => estimate.Fitted), options.Title);
        foreach (var (series, estimate) in fitted.Index())
        {
            var fit = estimate.Fit!;
            double[] xs = Generate.LinearSpaced(100, estimate.Fitted.Min(fit.Rescale), estimate.Fitted.Max(fit.Rescale));
            var line = figure.Plot.Add.ScatterLine(xs, Array.ConvertAll(xs, fit.RateAt), Figure.Ink);
            (line.LinePattern, line.LineWidth) = (Figure.LineOf(series), 1.2f);
            foreach (var curve in estimate.Fitted.GroupBy(point => point.Distance))
            {
                var points = curve.Select(point => (fit.Rescale(point), point.Rate.Best, point.Rate.Low, point.Rate.High));
                figure.AddPoints(series, curve.Key, [.. points], joined: false);
            }
        }

        figure.Plot.XLabel("Rescaled error rate (p − threshold) · d^(1/ν)");
        figure.Plot.YLabel(options.RateName);
        foreach (var axis in new ScottPlot.IAxis[] { figure.Plot.Axes.Bottom, figure.Plot.Axes.Left })
        {
            axis.TickGenerator = new ScottPlot.TickGenerators.NumericAutomatic
            {
                LabelFormatter = value => (Math.Round(value, 9) + 0).ToString("0.#########", CultureInfo.InvariantCulture),
                TickDensity = 0.6,
            };
        }

        figure.AddKey(estimate => string.Create(CultureInfo.InvariantCulture, $": ν = {estimate.Fit!.Nu:F2}"));
        return figure;
    }
}
