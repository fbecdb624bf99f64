using System.Diagnostics;
using DemDecoding.Experiments.Sweeps;

namespace DemDecoding.Cli;

/// <summary>Shows how far a sweep has come: as a bar on a terminal, and as a line now and then in a log.</summary>
internal sealed class SweepProgress(Terminal terminal, string path) : IDisposable
{
    private static readonly TimeSpan LogPeriod = TimeSpan.FromSeconds(30);

    private readonly Stopwatch sinceStart = Stopwatch.StartNew(), sinceLog = Stopwatch.StartNew();
    private readonly ProgressBar bar = terminal.StartProgress("Preparing");
    private SweepState? latest;

    public void Report(SweepState state)
    {
        latest = state;
        string label = $"{state.PointsDone} of {state.Points} points, {state.Shots:N0} shots";
        bar.Report(state.Progress, label);
        if (!terminal.IsInteractive && sinceLog.Elapsed > LogPeriod)
        {
            terminal.Note($"{100 * state.Progress:F0}%: {label}");
            sinceLog.Restart();
        }
    }

    /// <summary>Takes the bar away, and says what is saved and where the time went.</summary>
    public void Summarize()
    {
        bar.Dispose();
        if (latest is null)
            return;
        terminal.Note($"{latest.PointsDone} of {latest.Points} points are complete in {path}. This run took "
            + $"{sinceStart.Elapsed.TotalSeconds:F1} s for {latest.Shots} shots. Its threads spent "
            + $"{latest.SamplingSeconds:F1} s sampling and {latest.DecodingSeconds:F1} s decoding.");
    }

    public void Dispose() => bar.Dispose();
}
