using DemDecoding.Experiments.Extrapolations;
using MathNet.Numerics;

namespace DemDecoding.Experiments.Plots;

/// <summary>Rates against the distance, with each fit and its 95% band carried on toward the target.</summary>
internal static class DecayPlot
{
    /// <summary>An axis that spans more distances than this is labelled with round numbers.</summary>
    private const double MostMarked = 40;

    public static Figure Of(IReadOnlyList<Extrapolation> fits, PlotOptions options)
    {
        var marks = fits.SelectMany(fit => fit.Codes).Select(MarkOf).ToList();
        double first = marks.Min(mark => mark.X), largest = marks.Max(mark => mark.X), target = fits[0].Target;
        double last = options.XAxis.Max ?? Math.Max(fits.Max(fit => fit.Distance) ?? 0, largest);
        var x = new Scale(KeyAxis.Name("d"), [first, last], logarithmic: false, options.XAxis)
        {
            Marked = last - first > MostMarked ? null : [..
                from distance in Generate.LinearRange(first, fits.Min(fit => fit.Stride), last)
                select (distance, RoundNumbers.Plain(distance))],
        };
        var targets = fits.Where(fit => fit.Distance is not null).Select(fit => fit.Target);
        var extent = marks.SelectMany(mark => mark.Extent).Concat(targets);
        var y = new Scale(options.RateName, extent, logarithmic: true, options.YAxis);
        var styles = new Styles([.. fits.Select(fit => fit.Series)], "p");
        var panels = Chart.Deal(fits, fit => fit.Series, options).Select(Draw).ToList();
        var key = new Key().Add(fits.Select(fit => (PenOf(fit), Describe(fit, styles)))).Explain(marks);
        return new Figure(panels, key, options);

        Pen PenOf(Extrapolation fit) => styles.PenOf(fit.Series, fit.Series.Points[0]);

        Panel Draw(List<Extrapolation> drawn)
        {
            var panel = new Panel(x, y, options.Panels ? drawn[0].Series.Label : null);
            panel.AddLevel(target);
            foreach (var fit in drawn)
            {
                panel.AddCurve(PenOf(fit), fit.Codes.Select(MarkOf), joined: false);
                double end = fit.Distance is null ? fit.Codes[^1].Distance : last;
                if (fit.Fit is { } decay)
                    DrawFit(panel, PenOf(fit), decay, fit.Codes[0].Distance, end);
            }

            return panel;
        }
    }

    private static void DrawFit(Panel panel, Pen pen, DecayFit fit, double from, double to)
    {
        double[] distances = Generate.LinearSpaced(80, from, to);
        panel.AddLine(pen, distances.Select(distance => (distance, fit.Best.RateAt(distance))));
        panel.AddBand(pen, [..
            from distance in distances
            let rates = fit.Interval(decay => decay.RateAt(distance))
            select (distance, rates.Low, rates.High)]);
    }

    private static Mark MarkOf(CodeRate code) =>
        new(code.Distance, code.Rate, IsEstimate: code.Rows.Any(row => row.Counts is null));

    private static string Describe(Extrapolation fit, Styles styles)
    {
        string name = fit.Series.Label + (styles.CurveOf(fit.Series, fit.Series.Points[0]) is { } p ? $", {p}" : "");
        return fit is { Fit: { } decay, LambdaInterval: var (low, high) }
            ? $"{name}: Λ = {Styles.WithInterval(decay.Best.Lambda, low, high)}{(decay.IsPoor ? ", poor fit" : "")}"
            : $"{name}: no fit";
    }
}
