using Spectre.Console;

namespace DemDecoding.Cli;

/// <summary>
/// Shows on standard error how far long work has come. Short work ends before anything is drawn or loaded.
/// </summary>
internal sealed class ProgressBar : IDisposable
{
    private const int DelayMilliseconds = 700, FrameMilliseconds = 100, ForwardedFrameMilliseconds = 500, BarLines = 4;

    private static volatile ProgressBar? current;

    private readonly TaskCompletionSource finished = new();
    private readonly Thread? painter;
    private readonly bool guessesTime;
    private volatile State state;

    /// <param name="label">What the work is.</param>
    /// <param name="visible">Whether anyone is watching.</param>
    /// <param name="guessesTime">Whether to guess the time left, instead of leaving that to the label.</param>
    public ProgressBar(string label, bool visible, bool guessesTime = true)
    {
        (state, this.guessesTime) = (new State(label, double.NaN, ""), guessesTime);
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
    /// <param name="details">Printable lines to show above the bar, as many as fit.</param>
    public void Report(double fraction, string? label = null, string details = "") =>
        state = new State(label ?? state.Label, fraction, details);

    public void Dispose()
    {
        finished.TrySetResult();
        painter?.Join();
    }

    private void PaintIfLong()
    {
        try
        {
            if (finished.Task.Wait(DelayMilliseconds))
                return;
            if (Caller.IsPresent)
                Forward();
            else
                Paint();
        }
        catch (IOException)
        {
            // The terminal has gone, and the work goes on without it.
        }
    }

    private void Forward()
    {
        do
        {
            var (label, fraction, details) = state;
            Caller.Show(label, fraction, details);
        }
        while (!finished.Task.Wait(ForwardedFrameMilliseconds));
    }

    private void Paint()
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(Console.Error),
            Interactive = InteractionSupport.Yes,
            Ansi = Environment.GetEnvironmentVariable("TERM") is null or "dumb" ? AnsiSupport.Detect : AnsiSupport.Yes,
        });
        ProgressColumn[] columns = [new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn()];
        var progress = console.Progress();
        progress.RenderHook = (bar, _) => state.Details.Length == 0 ? bar : new Rows(Details(console.Profile), bar);
        progress
            .AutoClear(true)
            .AutoRefresh(false)
            .Columns(guessesTime ? [.. columns, new RemainingTimeColumn()] : columns)
            .Start(context =>
            {
                var task = context.AddTask("Working", maxValue: 1);
                do
                {
                    var (label, fraction, _) = state;
                    task.Description = Markup.Escape(string.Concat(label.Where(letter => !char.IsControl(letter))));
                    task.IsIndeterminate = double.IsNaN(fraction);
                    task.Value = task.IsIndeterminate ? 0 : Math.Clamp(fraction, 0, 0.999);
                    context.Refresh();
                }
                while (!finished.Task.Wait(FrameMilliseconds));
            });
    }

    /// <summary>Lines that wrapped or scrolled could not be taken back.</summary>
    private Text Details(Profile screen) => new Text(string.Join('\n', state.Details.Split('\n')
        .Take(Math.Max(screen.Height - BarLines, 1))
        .Select(line => line[..Math.Min(line.Length, screen.Width - 1)])));

    private sealed record State(string Label, double Fraction, string Details);
}
