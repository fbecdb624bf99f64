using System.CommandLine;
using DemDecoding.Experiments;
using DemDecoding.Experiments.Comparisons;
using DemDecoding.Experiments.Plots;
using DemDecoding.Experiments.Sampling;

namespace DemDecoding.Cli;

/// <summary><c>demdec compare</c>.</summary>
internal sealed class CompareCommand : Subcommand
{
    private const long DefaultShots = 10_000;

    private readonly PointOptions points;
    private readonly RecordedShots recorded;
    private readonly CountFlags counts;
    private readonly Option<string> shots, seed, threads;
    private readonly Option<bool> latency, asJson;

    public CompareCommand()
        : base("compare", "Runs decoders side by side on identical shots.")
    {
        points = new PointOptions(this, several: false);
        Topic = "The shots";
        shots = With(Flags.Number("--shots", $"The number of shots; {DefaultShots} by default, or all of --in."));
        seed = With(ExperimentFlags.Seed());
        recorded = new RecordedShots(this);
        Topic = "Results";
        counts = new CountFlags(this);
        latency = With(Flags.Switch("--latency", "Decode one shot at a time, and give percentiles of its time."));
        threads = With(Flags.Number("--threads", "The threads to work on; 1, the default, gives the truest times."));
        asJson = With(ExperimentFlags.AsJson());
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        bool fromFiles = recorded.AreGiven(arguments);
        if (fromFiles && (arguments.IsGiven(seed) || !points.Paths(arguments).Any()))
            throw new UsageException("Shots from files need --dem or --circuit, and take no --seed.");
        long count = arguments.GetNumber(shots, 1, long.MaxValue) ?? (fromFiles ? long.MaxValue : DefaultShots);
        ulong? start = fromFiles ? null : arguments.GetSeed(seed) ?? (uint)ShotSequence.FreshSeed();
        int threadCount = arguments.GetThreads(threads) ?? 1;
        string? figure = counts.Figure(arguments);

        if (points.Read(arguments, terminal).Take(2).ToList() is not [var given])
        {
            throw new UsageException(
                "compare runs one point: one distance and error rate, or one file. Use sweep for more.");
        }

        var point = counts.Apply(arguments, given);
        if (point.Decoders.Count == 0)
            throw new InvalidInputException("None of the decoders can run on this model.");

        var blocks = start is { } drawn
            ? new ShotSequence(point.Source, drawn).Take(count)
            : recorded.Read(arguments, terminal, point, count);
        Comparison comparison;
        using (var bar = terminal.StartProgress("Comparing"))
        {
            var shown = Shown(blocks, fromFiles ? double.NaN : count, bar);
            comparison = Comparison.Run(
                point, shown, threadCount, arguments.GetValue(latency), terminal.Warn, CancellationToken.None);
        }

        if (comparison.Totals is [var first, ..])
        {
            if (first.Shots == 0)
                throw new InvalidInputException("There are no shots to compare the decoders on.");
            var report = new ComparisonReport(comparison, point, start);
            terminal.Print(arguments.GetValue(asJson) ? report.ToJson() : report.ToText());
            if (figure is not null)
                DiscardPlot.Save(comparison.Totals, figure, new PlotOptions { Warn = terminal.Warn });
        }

        comparison.RequireNoFailure();
    }

    private static IEnumerable<ShotBlock> Shown(IEnumerable<ShotBlock> blocks, double total, ProgressBar bar)
    {
        foreach (var block in blocks)
        {
            bar.Report(block.Start / total, $"Compared {block.Start:N0} shots");
            yield return block;
        }
    }
}
