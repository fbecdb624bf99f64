using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Plots;

/// <summary>Each detector's rate, and the unexplained correlations, in the shots and by each model.</summary>
internal static class FitPlot
{
    /// <summary>The pairs whose coordinates have room under their panel.</summary>
    private const int MostPairs = 8;

    private static readonly (Pen Pen, string Text) Observed = (Pen.Ink, "observed"),
        Before = (new Pen(1, 1), "given model"), After = (new Pen(0, 2), "learned model");

    public static Figure Of(ModelFit fit, PlotOptions options)
    {
        List<IPanel> panels = [Rates(fit)];
        if (fit.Correlations.Count > 0)
            panels.Add(Correlations([.. fit.Correlations.Take(MostPairs)]));
        return new Figure(panels, new Key().Add([Observed, Before, After]), options with { Width = 7 * panels.Count });
    }

    /// <summary>Such as <c>D7 (3, 4, 1)</c>, for each detector of a value.</summary>
    public static IEnumerable<string> Names(FitValue value) => value.Detectors.Zip(value.Coordinates, (index, place) =>
        place.Count == 0 ? $"D{index}" : $"D{index} ({string.Join(", ", place.Select(RoundNumbers.Plain))})");

    private static Panel Rates(ModelFit fit)
    {
        var panel = new Panel(
            new Scale("Detector", [0, fit.Rates.Count - 1], logarithmic: false, new AxisOptions()),
            Values("Share of shots in which it fires", fit.Rates));
        panel.AddLine(Before.Pen, fit.Rates.Select((rate, index) => ((double)index, rate.Before)));
        panel.AddLine(After.Pen, fit.Rates.Select((rate, index) => ((double)index, rate.After)));
        var marks = fit.Rates.Select((rate, index) =>
            new Mark(index, Rate.Of((long)Math.Round(rate.Observed * fit.Shots), fit.Shots)));
        panel.AddCurve(Observed.Pen, marks, joined: false);
        return panel;
    }

    private static Panel Correlations(FitValue[] pairs)
    {
        var slots = new Scale("Pairs that no error explains", [0], logarithmic: false, new AxisOptions())
        {
            Min = -0.5,
            Max = pairs.Length - 0.5,
            HasSlots = true,
            Marked = [.. pairs.Select((pair, index) =>
                ((double)index, string.Join(' ', Names(pair).Select(name => name.Replace(", ", ",")))))],
        };
        var panel = new Panel(slots, Values("Correlation", pairs));
        panel.AddMarkers(Before.Pen, pairs.Select((pair, index) => (index - 0.15, pair.Before)));
        panel.AddMarkers(After.Pen, pairs.Select((pair, index) => (index + 0.15, pair.After)));
        panel.AddMarkers(Observed.Pen, pairs.Select((pair, index) => ((double)index, pair.Observed)));
        return panel;
    }

    private static Scale Values(string label, IEnumerable<FitValue> values) => new(
        label,
        values.SelectMany(value => new[] { 0, value.Observed, value.Before, value.After }),
        logarithmic: false,
        new AxisOptions());
}
