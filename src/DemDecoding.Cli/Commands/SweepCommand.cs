using System.CommandLine;
using DemDecoding.Experiments;
using DemDecoding.Experiments.Clusters;
using DemDecoding.Experiments.Plots;
using DemDecoding.Experiments.Sweeps;

namespace DemDecoding.Cli;

/// <summary><c>demdec sweep</c>.</summary>
internal sealed class SweepCommand : Subcommand
{
    private const long DefaultShots = 100_000;

    private readonly PointOptions points;
    private readonly SlurmFlags slurm;
    private readonly Option<string> maxShots, maxErrors, output, plot, seed, threads;
    private readonly Option<string[]> metadata;

    public SweepCommand()
        : base("sweep", "Measures logical error rates over distances, error rates and decoders, into sinter's CSV.")
    {
        points = new PointOptions(this, several: true);
        maxShots = With(
            Flags.Number("--max_shots", $"The most shots at a point; {DefaultShots} if neither limit is given."));
        maxErrors = With(Flags.Number("--max_errors", "Stop a point sooner, once every decoder has this many errors."));
        output = With(FileOption.Output("--out", "The statistics to resume from and append to; stats.csv by default."));
        plot = With(FileOption.Output("--plot", "Also fit the thresholds and draw a .png or .svg file."));
        metadata = With(ExperimentFlags.Repeated("--metadata", "key=value", "Adds to every row's json_metadata."));
        seed = With(ExperimentFlags.Seed());
        threads = With(Flags.Number("--threads", "The threads to work on; 0, the default, is one for each core."));
        slurm = new SlurmFlags(this, threads);
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        long? errorLimit = arguments.GetNumber(maxErrors, 1, long.MaxValue);
        var options = new SweepOptions
        {
            MaxShots = arguments.GetNumber(maxShots, 1, long.MaxValue)
                ?? (errorLimit is null ? DefaultShots : long.MaxValue),
            MaxErrors = errorLimit ?? long.MaxValue,
            Seed = arguments.GetSeed(seed),
            Threads = arguments.GetThreads(threads) ?? 0,
            Share = slurm.ReadShare(arguments),
            Warn = terminal.Warn,
        };
        string? figure = arguments.GetFigure(plot), path = arguments.GetValue(output);
        var runnable = Runnable(points.Read(arguments, terminal, arguments.GetValue(metadata)));
        if (slurm.IsSplit(arguments) && (path is null || figure is not null))
        {
            throw new UsageException(
                "A sweep in parts needs a folder as --out, and takes no --plot: plot the folder afterwards.");
        }

        if (slurm.Submit(arguments, terminal, path!, runnable))
            return;

        path = slurm.IsSplit(arguments) ? ShareFolder.Prepare(path!, options.Share) : path ?? "stats.csv";
        foreach (string input in points.Paths(arguments))
            FileOption.RefuseClash("An input", input, "--out", path);
        var state = Measure(runnable, path, options, terminal);
        terminal.Print(Reports.Rates(state.Totals, withPoints: true));
        if (figure is null)
            return;

        var estimates = StatisticsFlags.Estimate(state.Totals, perRound: false, terminal);
        Figure.Save(estimates, figure, new PlotOptions { Warn = terminal.Warn });
        terminal.Print("\n" + Reports.Thresholds(estimates));
    }

    private static IEnumerable<SweepPoint> Runnable(IEnumerable<SweepPoint> points)
    {
        bool any = false;
        foreach (var point in points.Where(point => point.Decoders.Count > 0))
        {
            any = true;
            yield return point;
        }

        if (!any)
            throw new InvalidInputException("None of the decoders can run on these points.");
    }

    private static SweepState Measure(
        IEnumerable<SweepPoint> points, string path, SweepOptions options, Terminal terminal)
    {
        using var progress = new SweepProgress(terminal, path);
        try
        {
            var state = Sweep.Run(points, path, options, progress.Report, terminal.Interrupts.Defer());
            progress.Summarize();
            return state;
        }
        catch (OperationCanceledException)
        {
            progress.Summarize();
            throw;
        }
    }
}
