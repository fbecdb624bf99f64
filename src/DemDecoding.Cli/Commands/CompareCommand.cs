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
    private readonly RivalFlags rivals;
    private readonly CountFlags counts;
    private readonly FileOption output;
    private readonly Option<string> shots, seed, threads;
    private readonly Option<bool> latency, asJson;

    public CompareCommand()
        : base("compare", "Runs decoders side by side on identical shots.")
    {
        points = new PointOptions(this, several: false);
        Topic = "The shots";
        shots = With(Flags.Number("--shots", $"The number of shots; {DefaultShots} by default, or all of --in."));
        seed = With(ExperimentFlags.Seed());
        recorded = new RecordedShots(this, points);
        rivals = new RivalFlags(this);
        Topic = "Results";
        output = With(FileOption.Output("--out", "Add the counts of recorded shots to this statistics file."));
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
        if (!fromFiles && (rivals.Given(arguments) ?? (arguments.IsGiven(output) ? output : null)) is { } stray)
            throw new UsageException($"{stray.Name} needs recorded shots: --in with --obs_in, or --measurements.");
        string? statistics = arguments.GetValue(output);
        var inputs = points.Paths(arguments).Concat(rivals.Stored(arguments).Select(file => file.Path));
        foreach (string input in statistics is null ? [] : inputs)
            FileOption.RefuseClash("An input", input, output.Name, statistics!);
        long count = arguments.GetNumber(shots, 1, long.MaxValue) ?? (fromFiles ? long.MaxValue : DefaultShots);
        ulong? start = fromFiles ? null : arguments.GetSeed(seed) ?? (uint)ShotSequence.FreshSeed();
        int threadCount = arguments.GetThreads(threads) ?? 1;
        string? figure = counts.Figure(arguments);

        // Learning reads the shots before they are decoded, so they are kept.
        List<ShotBlock>? kept = null;
        var chosen = points.Read(arguments, terminal, recorded.AreRaw(arguments), Rivals);
        if (chosen.Take(2).ToList() is not [var given])
        {
            throw new UsageException(
                "compare runs one point: one distance and error rate, or one file. Use sweep for more.");
        }

        var point = new SweepPoint(counts.Apply(arguments, given)) { MeasuresLatency = arguments.GetValue(latency) };
        if (point.Decoders.Count == 0)
            throw new InvalidInputException("None of the decoders can run on this model.");

        Comparison comparison;
        using (var bar = terminal.StartProgress("Comparing"))
            comparison = start is { } drawn ? OnSampledShots(drawn, bar) : OnRecordedShots(bar);
        if (comparison.Totals.Count > 0)
        {
            var report = new ComparisonReport(comparison, start);
            terminal.Print(arguments.GetValue(asJson) ? report.ToJson() : report.ToText());
            if (figure is not null)
                DiscardPlot.Save(comparison.Totals, figure, new PlotOptions { Warn = terminal.Warn });
        }

        comparison.RequireNoFailure();

        Comparison OnSampledShots(ulong drawn, ProgressBar bar)
        {
            var blocks = Shown(new ShotSequence(point.Source, drawn).Take(count), count, bar);
            return Comparison.Run(point, blocks, threadCount, terminal.Warn, CancellationToken.None);
        }

        Comparison OnRecordedShots(ProgressBar bar)
        {
            var blocks = Shown(kept ?? recorded.Read(arguments, terminal, point.Model!.Value, count), double.NaN, bar);
            return new RecordedRun(blocks, statistics) { IsCutShort = arguments.IsGiven(shots) }
                .Compare(point, threadCount, terminal.Warn, CancellationToken.None);
        }

        IEnumerable<IBatchDecoder> Rivals(PointRequest request, ModelPoint modelled)
        {
            List<IBatchDecoder> stored = [.. rivals.Load(arguments, modelled.Source.ObservableCount)];
            if (!rivals.Learns(arguments))
                return stored;
            kept ??= [.. recorded.Read(arguments, terminal, modelled.Model.Value, count)];
            using var bar = terminal.StartProgress("Learning");
            return [.. RivalFlags.Learned(request, modelled, kept, arguments.GetThreads(threads) ?? 0), .. stored];
        }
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
