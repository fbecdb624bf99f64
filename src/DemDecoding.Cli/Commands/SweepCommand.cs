using System.CommandLine;
using DemDecoding.Experiments;
using DemDecoding.Experiments.Clusters;
using DemDecoding.Experiments.Plots;
using DemDecoding.Experiments.Rates;
using DemDecoding.Experiments.Statistics;
using DemDecoding.Experiments.Sweeps;
using DemDecoding.Experiments.Thresholds;

namespace DemDecoding.Cli;

/// <summary><c>demdec sweep</c>.</summary>
internal sealed class SweepCommand : Subcommand
{
    private const long DefaultShots = 100_000;

    private readonly PointOptions points;
    private readonly CountFlags counts;
    private readonly SlurmFlags slurm;
    private readonly Option<string> maxShots, maxErrors, output, plot, seed, threads;
    private readonly Option<bool> asJson;

    public SweepCommand()
        : base("sweep", "Measures logical error rates over distances, error rates and decoders, into sinter's CSV.")
    {
        points = new PointOptions(this, several: true);
        Topic = "Sampling";
        maxShots = With(
            Flags.Number("--max_shots", $"The most shots at a point; {DefaultShots} if neither limit is given."));
        maxErrors = With(Flags.Number("--max_errors", "Stop a point sooner, once every decoder has this many errors."));
        seed = With(ExperimentFlags.Seed());
        threads = With(Flags.Number("--threads", "The threads to work on; 0, the default, is one for each core."));
        Topic = "Results";
        output = With(FileOption.Output("--out", "The statistics to resume from and append to; stats.csv by default."));
        plot = With(FileOption.Output("--plot", "Also fit the thresholds of all rows in --out, and draw them here."));
        counts = new CountFlags(this);
        asJson = With(ExperimentFlags.AsJson());
        Topic = "Clusters";
        slurm = new SlurmFlags(this, threads);
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        var options = ReadOptions(arguments, terminal);
        string? figure = arguments.GetFigure(plot), curveFigure = counts.Figure(arguments);
        string? path = arguments.GetValue(output);
        var planned = points.Read(arguments, terminal).Select(point => counts.Apply(arguments, point));
        if (slurm.IsSplit(arguments) && (path is null || (figure ?? curveFigure) is not null))
        {
            throw new UsageException(
                "A sweep in parts needs a folder as --out, and draws no figure: plot the folder afterwards.");
        }

        var runnable = new Lazy<List<SweepPoint>>(() => Load(planned, terminal));
        if (slurm.Submit(arguments, terminal, path!, () => FitForecast.Check(runnable.Value, [], options)))
            return;

        path = slurm.IsSplit(arguments) ? ShareFolder.Prepare(path!, options.Share) : path ?? "stats.csv";
        foreach (string input in points.Paths(arguments))
            FileOption.RefuseClash("An input", input, "--out", path);
        var state = Measure(runnable.Value, path, options, terminal);
        Report(state.Totals, arguments, terminal);
        if (curveFigure is not null)
            DiscardPlot.Save(state.Totals, curveFigure, new PlotOptions { Warn = terminal.Warn });
        if (figure is not null)
            Plot(path, figure, terminal, arguments.GetValue(asJson) ? terminal.Note : terminal.Print);
        if (state.Failures.Count > 0)
            throw new InvalidInputException($"A decoder failed, as said above. All other counts are saved in {path}.");
    }

    private static List<SweepPoint> Load(IEnumerable<SweepPoint> points, Terminal terminal)
    {
        using var bar = terminal.StartProgress("Loading");
        return Rota.Unloading(points.Where(point => point.Decoders.Count > 0)).ToList() is [_, ..] runnable
            ? runnable
            : throw new InvalidInputException("None of the decoders can run on these points.");
    }

    private static SweepState Measure(List<SweepPoint> points, string path, SweepOptions options, Terminal terminal)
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

    private static void Plot(string path, string figure, Terminal terminal, Action<string> show)
    {
        var readings = TallyTable.Load([path], terminal.Warn).Rows.Select(Reading.Of);
        var estimates = ThresholdEstimate.Of(readings, new RateUnit(), terminal.Warn);
        RatePlot.Of(estimates, new PlotOptions { Warn = terminal.Warn }).Save(figure);
        show("\n" + FitReports.Thresholds(estimates));
    }

    private SweepOptions ReadOptions(ParseResult arguments, Terminal terminal)
    {
        long? errorLimit = arguments.GetNumber(maxErrors, 1, long.MaxValue);
        return new SweepOptions
        {
            MaxShots = arguments.GetNumber(maxShots, 1, long.MaxValue)
                ?? (errorLimit is null ? DefaultShots : long.MaxValue),
            MaxErrors = errorLimit ?? long.MaxValue,
            Seed = arguments.GetSeed(seed),
            Threads = arguments.GetThreads(threads) ?? 0,
            Share = slurm.ReadShare(arguments),
            PrecedesPlot = arguments.IsGiven(plot),
            Warn = terminal.Warn,
        };
    }

    private void Report(IReadOnlyList<Tally> totals, ParseResult arguments, Terminal terminal)
    {
        var report = new RateReport(totals, withPoints: true);
        if (arguments.GetValue(asJson))
        {
            terminal.Print(Json.Object(json => report.Write(json)));
            return;
        }

        terminal.Print(report.Rates());
        if (counts.ByObservable(arguments))
            terminal.Print("\n" + report.Observables());
        if (counts.WantsCurve(arguments))
            terminal.Print("\n" + report.Curves());
    }
}
