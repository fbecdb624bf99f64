using Spectre.Console;

namespace DemDecoding.Cli;

/// <summary>
/// Shows on standard error how far long work has come. Short work ends before anything is drawn or loaded.
/// </summary>
internal sealed class ProgressBar : IDisposable
{
    private const int DelayMilliseconds = 700, FrameMilliseconds = 100;

    private static volatile ProgressBar? current;

    private readonly TaskCompletionSource finished = new();
    private readonly Thread? painter;
    private volatile State state;

    public ProgressBar(string label, bool visible)
    {
        state = new State(label, double.NaN);
        if (!visible)
            return;
        painter = new Thread(PaintIfLong) { IsBackground = true };
        painter.Start();
        current = this;
    }

    /// <summary>Gives the terminal its cursor back, for a process that is about to be ended.</summary>
    public static void StopAll() => current?.Dispose();

    /// <summary>May be called from any thread.</summary>
    /// <param name="fraction">From 0 to 1, or NaN if the end is not known.</param>
    /// <param name="label">Plain text to show in place of the last label.</param>
    public void Report(double fraction, string? label = null) => state = new State(label ?? state.Label, fraction);

    public void Dispose()
    {
        finished.TrySetResult();
        painter?.Join();
    }

    private void PaintIfLong()
    {
        try
        {
            if (!finished.Task.Wait(DelayMilliseconds))
                Paint();
        }
        catch (IOException)
        {
            // The terminal has gone, and the work goes on without it.
        }
    }

    private void Paint()
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(Console.Error),
            Interactive = InteractionSupport.Yes,
            Ansi = Environment.GetEnvironmentVariable("TERM") is null or "dumb" ? AnsiSupport.Detect : AnsiSupport.Yes,
        });
        console.Progress()
            .AutoClear(true)
            .AutoRefresh(false)
            .Columns(
                new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .Start(context =>
            {
                var task = context.AddTask("Working", maxValue: 1);
                do
                {
                    var (label, fraction) = state;
                    task.Description = Markup.Escape(string.Concat(label.Where(letter => !char.IsControl(letter))));
                    task.IsIndeterminate = double.IsNaN(fraction);
                    task.Value = task.IsIndeterminate ? 0 : Math.Clamp(fraction, 0, 0.999);
                    context.Refresh();
                }
                while (!finished.Task.Wait(FrameMilliseconds));
            });
    }

    private sealed record State(string Label, double Fraction);
}
