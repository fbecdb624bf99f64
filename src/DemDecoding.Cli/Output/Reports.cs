using DemDecoding.Experiments.Statistics;
using DemDecoding.Experiments.Thresholds;

namespace DemDecoding.Cli;

/// <summary>The tables that several subcommands print.</summary>
internal static class Reports
{
    public static string Rates(IReadOnlyList<Tally> rows, bool withPoints)
    {
        // What all rows have in common would only widen the table.
        var shown = rows.SelectMany(row => row.Metadata.Keys).Distinct()
            .Where(key => key is "d" or "p" or "file" || rows.DistinctBy(row => row.Metadata.Text(key)).Count() > 1)
            .ToHashSet();
        int first = withPoints ? 0 : 1;
        string[] header = ["point", "decoder", "shots", "errors", "error rate", "95% interval", "us/shot"];
        return TextTable.Render(header[first..], rows.Where(row => row.Kept > 0).Select(row =>
        {
            var rate = Rate.Of(row.Errors, row.Kept);
            string[] cells =
            [
                row.Metadata.Terms(shown.Contains), row.Decoder, $"{row.Shots}", $"{row.Errors}",
                $"{rate.Best:0.000e-0}", $"{rate.Low:0.000e-0} to {rate.High:0.000e-0}",
                $"{1e6 * row.Seconds / row.Shots:F2}",
            ];
            return cells[first..];
        }));
    }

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
