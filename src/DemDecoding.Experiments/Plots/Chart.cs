using DemDecoding.Experiments.Extrapolations;
using DemDecoding.Experiments.Rates;
using DemDecoding.Experiments.Thresholds;

namespace DemDecoding.Experiments.Plots;

/// <summary>Makes the kind of figure that the options ask for.</summary>
internal static class Chart
{
    /// <exception cref="InvalidInputException">These readings give no such figure.</exception>
    public static Figure Of(IEnumerable<Reading> readings, PlotOptions options) => options switch
    {
        { Collapse: true, FitTarget: null, X: null or "p", Group: null or "d" } =>
            CollapsePlot.Of(ThresholdEstimate.Of(readings, options.Unit, options.Warn), options),
        { Collapse: false, FitTarget: { } target, X: null or "d", Group: null or "p" } =>
            DecayPlot.Of(Extrapolation.Of(readings, options.Unit, target, options.Warn), options),
        { Collapse: false, FitTarget: null } => RatePlot.Of(readings, options),
        _ => throw new InvalidInputException(
            "A collapse has p on its axis and a curve for each d, and a fit has d on its axis and a curve for each p."),
    };

    /// <summary>Deals items out to one panel, or to a panel for each series.</summary>
    public static IEnumerable<List<T>> Deal<T>(IEnumerable<T> items, Func<T, Series> seriesOf, PlotOptions options) =>
        items.GroupBy(item => options.Panels ? seriesOf(item).Label : "").Select(Enumerable.ToList);
}
