using System.CommandLine;
using DemDecoding.Experiments;
using DemDecoding.Experiments.Estimates;
using DemDecoding.Experiments.Rates;
using DemDecoding.Experiments.Statistics;
using DemDecoding.Experiments.Sweeps;

namespace DemDecoding.Cli;

/// <summary><c>demdec estimate</c>.</summary>
internal sealed class EstimateCommand : Subcommand
{
    private readonly PointOptions points;
    private readonly Option<string> seconds, maxShots, guide, guideShots, output, seed, threads;
    private readonly Option<bool> asJson;

    public EstimateCommand()
        : base("estimate", "Estimates logical error rates that are too low to sample, by splitting.")
    {
        points = new PointOptions(this, several: true);
        foreach (var files in Options.Where(option => option.Name is "--dems" or "--circuits"))
            files.Aliases.Add(files.Name[..^1]);
        Topic = "The work";
        seconds = With(Flags.Number(
            "--seconds", $"The time for each decoder at each point; {EstimateOptions.DefaultSeconds} by default."));
        maxShots = With(Flags.Number("--max_shots", "Limit the errors tried instead, so that --seed fixes all."));
        guide = With(new Option<string>("--guide")
        {
            Description = "A quick one of --decoders, whose failures lead to the others' in far fewer trials.",
            HelpName = "decoder",
        });
        guideShots = With(Flags.Number("--guide_shots", "Takes the place of --max_shots for the guide."));
        seed = With(ExperimentFlags.Seed());
        threads = With(Flags.Number("--threads", "The threads to work on; 0, the default, is one for each core."));
        Topic = "Results";
        output = With(FileOption.Output("--out", "A .jsonl file to resume from and add to, for fits and plots."));
        asJson = With(Flags.Switch("--json", "Print a line of JSON for each estimate instead of a table."));
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        var options = new EstimateOptions
        {
            Seconds = arguments.GetNumber(seconds, 0.01, 1e9),
            MaxShots = arguments.GetNumber(maxShots, 1, long.MaxValue),
            Guide = arguments.GetValue(guide),
            GuideShots = arguments.GetNumber(guideShots, 1, long.MaxValue),
            Seed = arguments.GetSeed(seed),
            Threads = arguments.GetThreads(threads) ?? 0,
            Warn = terminal.Warn,
        };
        var file = arguments.GetValue(output) is { } path ? EstimateFile.Open(path) : null;
        List<Reading> readings = [];
        var plan = Plan(arguments, options, terminal);
        foreach (var estimate in plan.SelectMany(point => Estimate(point, options, file, terminal)))
        {
            readings.Add(Reading.Of(estimate));
            if (arguments.GetValue(asJson))
                terminal.Print(EstimateFile.Line(estimate));
        }

        if (!arguments.GetValue(asJson))
            terminal.Print(ReadingTable.Render(readings, new RateUnit()));
    }

    private static IEnumerable<RateEstimate> Estimate(
        SweepPoint point, EstimateOptions options, EstimateFile? file, Terminal terminal)
    {
        var estimator = new Estimator(point, options, file, CancellationToken.None);
        foreach (var decoder in estimator.Decoders)
        {
            RateEstimate estimate;
            using (var bar = terminal.StartProgress($"{decoder.Name} at {new Metadata(point.Metadata)}"))
                estimate = estimator.Estimate(decoder, spent => bar.Report(spent));
            yield return estimate;
        }

        point.Release();
    }

    /// <summary>Every point is loaded and checked before the first is worked on.</summary>
    private List<SweepPoint> Plan(ParseResult arguments, EstimateOptions options, Terminal terminal)
    {
        var all = Rota.Unloading(points.Read(arguments, terminal)).ToList();
        if (all.Find(point => Estimator.Obstacle(point, options) is not null) is { } unfit)
        {
            throw new UsageException(
                Estimator.Obstacle(unfit, options) + (unfit.Model is null ? " With --code, give --rounds." : ""));
        }

        return all.FindAll(point => point.Decoders.Count > 0) is [_, ..] plan
            ? plan
            : throw new InvalidInputException("None of the decoders can run on these points.");
    }
}
