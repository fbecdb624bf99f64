using DemDecoding.Experiments.Thresholds;

namespace DemDecoding.Cli;

/// <summary>The tables that several subcommands print.</summary>
internal static class Reports
{
    public static string Thresholds(IReadOnlyList<ThresholdEstimate> estimates)
    {
        string table = TextTable.Render(
            ["decoder", "threshold", "95% interval", "nu", "chi2/dof", "points fitted"],
            estimates.Select(estimate => estimate.Fit is not { } fit
                ? [estimate.Series.Label, "-", "-", "-", "-", "-"]
                : (string[])
                [
                    estimate.Series.Label, Percent(fit.Threshold),
                    $"{Percent(estimate.Low)} to {Percent(estimate.High)}",
                    $"{fit.Nu:F2}", estimate.ReducedChiSquared is { } reduced ? $"{reduced:F2}" : "-",
                    $"{estimate.Fitted.Count} of {estimate.Series.Points.Count}",
                ]));
        var notes = estimates.Where(estimate => estimate.Note is not null)
            .Select(estimate => TextTable.Printable($"{estimate.Series.Label}: {estimate.Note}"));
        return string.Join('\n', notes.Prepend(table));
    }

    private static string Percent(double? rate) => rate is > 0 and < 0.001 ? $"{100 * rate:G3}%" : $"{100 * rate:F3}%";
}
