using DemDecoding.Experiments;
using DemDecoding.Experiments.Extrapolations;
using DemDecoding.Experiments.Thresholds;

namespace DemDecoding.Cli;

/// <summary>Fits as tables, under which stands what each pooled and what to beware of.</summary>
internal static class FitReports
{
    public static string Thresholds(IReadOnlyList<ThresholdEstimate> estimates) => WithRemarks(
        TextTable.Render(
            ["decoder", "threshold", "95% interval", "nu", "chi2/dof", "points fitted"],
            estimates.Select(estimate => estimate.Fit is not { } fit
                ? [estimate.Series.Label, "-", "-", "-", "-", "-"]
                : (string[])
                [
                    estimate.Series.Label, Percent(fit.Threshold),
                    $"{Percent(estimate.Low)} to {Percent(estimate.High)}",
                    $"{fit.Nu:F2}", Cell(estimate.ReducedChiSquared, "F2"),
                    $"{estimate.Fitted.Count} of {estimate.Series.Points.Count}",
                ])),
        estimates.Select(estimate => (estimate.Series.Label, estimate.Series.Pooled, estimate.Note)));

    public static string Extrapolations(IReadOnlyList<Extrapolation> fits, RateUnit unit) => WithRemarks(
        $"{Rates(fits, unit)}\n\n"
        + $"Lambda is for d to d + 2. The distance is the least that reaches {fits[0].Target:0.###e-0} {unit.Name}.\n"
        + TextTable.Render(
            ["decoder", "p", "lambda", "95% interval", "distance", "95% interval", "qubits", "chi2/dof"],
            fits.Select(fit => (string[])
            [
                fit.Series.Label, Cell(fit.P), Cell(fit.Fit?.Best.Lambda, "G3"),
                fit.LambdaInterval is var (low, high) ? $"{low:G3} to {high:G3}" : "-",
                Cell(fit.Distance),
                fit.DistanceInterval switch
                {
                    (null, _) => "-",
                    (var least, null) => $"{least} or more",
                    var (least, most) => $"{least} to {most}",
                },
                Cell(fit.Qubits), Cell(fit.Fit?.ReducedDeviance, "F2"),
            ])),
        fits.Select(fit => (fit.Series.Label + (fit.P is null ? "" : $" at p={fit.P}"), fit.Series.Pooled, fit.Note)));

    private static string Rates(IReadOnlyList<Extrapolation> fits, RateUnit unit) => TextTable.Render(
        ["decoder", "p", "d", $"errors {unit.Name}", "95% interval"],
        fits.SelectMany(fit => fit.Codes, (fit, code) => new[]
        {
            fit.Series.Label, Cell(fit.P), Cell(code.Distance), $"{code.Rate.Best:0.000e-0}",
            $"{code.Rate.Low:0.000e-0} to {code.Rate.High:0.000e-0}",
        }));

    private static string WithRemarks(string table, IEnumerable<(string Name, string Pooled, string? Note)> fits)
    {
        var pools = fits.Where(fit => fit.Pooled.Length > 0).GroupBy(fit => fit.Pooled, fit => fit.Name)
            .Select(pool => (Names: pool.Count() == fits.Count() ? "each fit" : string.Join("; ", pool), pool.Key))
            .Select(pool => $"Pooled for {pool.Names}: {pool.Key}");
        var notes = fits.Where(fit => fit.Note is not null).Select(fit => $"{fit.Name}: {fit.Note}");
        return string.Join('\n', pools.Concat(notes).Select(TextTable.Printable).Prepend(table));
    }

    private static string Cell(double? number, string? format = null) => number?.ToString(format, null) ?? "-";

    private static string Percent(double? rate) => rate is > 0 and < 0.001 ? $"{100 * rate:G3}%" : $"{100 * rate:F3}%";
}
