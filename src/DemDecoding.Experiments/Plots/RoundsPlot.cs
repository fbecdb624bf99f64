using DemDecoding.Experiments.Extrapolations;
using MathNet.Numerics;

namespace DemDecoding.Experiments.Plots;

/// <summary>The error rate of a shot against its rounds, with the fit that gives each distance's rate.</summary>
internal static class RoundsPlot
{
    public static Figure Of(IReadOnlyList<Extrapolation> fits, PlotOptions options)
    {
        var codes = fits.SelectMany(fit => fit.Codes, (fit, code) => (Fit: fit, Code: code)).ToList();
        var marks = codes.SelectMany(each => Marks(each.Code)).ToList();
        var panel = new Panel(
            new Scale("Rounds", marks.Select(mark => mark.X), logarithmic: false, options.XAxis),
            new Scale("Logical error rate per shot", marks.SelectMany(mark => mark.Extent), true, options.YAxis));
        var styles = new Styles([.. fits.Select(fit => fit.Series)], "d");
        foreach (var (fit, code) in codes)
        {
            var own = Marks(code).ToList();
            double[] rounds = Generate.LinearSpaced(60, own.Min(mark => mark.X), own.Max(mark => mark.X));
            panel.AddCurve(PenOf(fit, code), own, joined: false);
            panel.AddLine(PenOf(fit, code), rounds.Zip(rounds.Select(code.FittedPerShot())).ToList());
        }

        var key = new Key().Add(codes.Select(each => (PenOf(each.Fit, each.Code), Describe(each.Fit, each.Code))));
        return new Figure([panel], key.Explain(marks), options);

        Pen PenOf(Extrapolation fit, CodeRate code) => styles.PenOf(fit.Series, code.Rows[0]);
    }

    private static IEnumerable<Mark> Marks(CodeRate code) =>
        code.Rows.Select(row => new Mark(row.Conversion.Rounds, row.PerShot!.Value, IsEstimate: row.Counts is null));

    private static string Describe(Extrapolation fit, CodeRate code) => FormattableString.Invariant(
        $"{fit.Series.Label}, d = {code.Distance}{(fit.P is null ? "" : ", p = ")}{fit.P}: {code.Rate.Best:0.00e-0}")
        + " a round";
}
