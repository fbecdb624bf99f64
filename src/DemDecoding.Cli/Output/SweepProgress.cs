using System.Diagnostics;
using DemDecoding.Experiments.Sweeps;

namespace DemDecoding.Cli;

/// <summary>Shows how far each point of a sweep has come: live on a terminal, and now and then in a log.</summary>
internal sealed class SweepProgress(Terminal terminal, string path) : IDisposable
{
    private static readonly TimeSpan LogPeriod = TimeSpan.FromSeconds(30);

    private readonly Stopwatch sinceStart = Stopwatch.StartNew(), sinceLog = Stopwatch.StartNew();
    private readonly ProgressBar bar = new("Preparing", terminal.IsInteractive, guessesTime: false);
    private SweepState? latest;

    /// <summary>A line for each point, the unfinished ones first.</summary>
    public static string Points(SweepState state)
    {
        var report = new RateReport(state.Totals, withPoints: true);
        string[] decoders = [.. state.Totals.Select(row => row.Decoder).Distinct()];
        return TextTable.Render(
            ["point", "shots", .. decoders.Select(name => $"{TextTable.Printable(name)} errors"), ""],
            state.Points.Where(point => point.Rows.Count > 0).OrderBy(point => point.IsDone).Select(point => (string[])
            [
                report.Point(point.Rows[0]), $"{point.Rows.Max(row => row.Shots)}",
                .. decoders.Select(name =>
                    point.Rows.FirstOrDefault(row => row.Decoder == name) is { } row ? $"{row.Errors}" : "-"),
                point.HasFailed ? "failed" : point.IsDone ? "done" : "",
            ]));
    }

    /// <summary>The work that is left goes at the pace so far, which allows for threads that wait.</summary>
    public static string TimeLeft(SweepState state, TimeSpan elapsed)
    {
        double seconds = elapsed.TotalSeconds * (1 / state.Progress - 1);
        string bound = state.Points.Any(point => point.AwaitsAnError) ? "at least" : "about";
        return seconds switch
        {
            < 100 => $"{bound} {seconds:F0} s left",
            < 100 * 60 => $"{bound} {seconds / 60:F0} min left",
            < 48 * 3600 => $"{bound} {seconds / 3600:F1} h left",
            < double.PositiveInfinity => $"{bound} {seconds / 86400:G3} days left",
            _ => "time left not yet known",
        };
    }

    public void Report(SweepState state)
    {
        latest = state;
        string label = $"{state.PointsDone} of {state.Points.Count} points, {TimeLeft(state, sinceStart.Elapsed)}";
        if (terminal.IsInteractive)
        {
            bar.Report(state.Progress, label, Points(state));
        }
        else if (sinceLog.Elapsed > LogPeriod)
        {
            terminal.Note($"{label}\n{Points(state)}");
            sinceLog.Restart();
        }
    }

    /// <summary>Takes the bar away, and says what is saved and where the time went.</summary>
    public void Summarize()
    {
        bar.Dispose();
        if (latest is null)
            return;
        terminal.Note($"{latest.PointsDone} of {latest.Points.Count} points are complete in {path}. This run took "
            + $"{sinceStart.Elapsed.TotalSeconds:F1} s for {latest.Shots} shots. Its threads spent "
            + $"{latest.SamplingSeconds:F1} s sampling and {latest.DecodingSeconds:F1} s decoding.");
    }

    public void Dispose() => bar.Dispose();
}
