using System.CommandLine;
using DemDecoding.Experiments;
using DemDecoding.Experiments.Budgets;
using DemDecoding.Stim;

namespace DemDecoding.Cli;

/// <summary><c>demdec budget</c>.</summary>
internal sealed class BudgetCommand : Subcommand
{
    private const int DefaultFailures = 20, MostFailures = 100_000;

    private readonly SourceFlags sources;
    private readonly DecoderListFlags decoders;
    private readonly Option<string> shots, seconds, maxShots, seed, threads, by, plot, failures, maxFailures;
    private readonly Option<bool> asJson;

    public BudgetCommand()
        : base("budget", "Says how much of the logical error rate each source of noise causes.")
    {
        sources = new SourceFlags(this, several: false, source => source is ICircuitPoints or ModelFiles);
        Topic = "The decoder: one, and demdec by default";
        decoders = new DecoderListFlags(this, sources.All);
        Topic = "The work";
        shots = With(Flags.Number("--shots", $"The shots to sample; {BudgetOptions.DefaultShots} by default."));
        seconds = With(Flags.Number("--seconds", "For rates too low to sample: use an estimate of this length."));
        maxShots = With(Flags.Number("--max_shots", "The same, by the errors tried, so that --seed fixes all."));
        seed = With(ExperimentFlags.Seed());
        threads = With(Flags.Number("--threads", "The threads to work on; 0, the default, is one for each core."));
        Topic = "Results";
        by = With(Flags.Choice("--by", "What counts as one source.", ["tag", "gate", "qubit"], "tag"));
        asJson = With(ExperimentFlags.AsJson());
        plot = With(FileOption.Output("--plot", "Draw bars here, and with --by qubit the circuit's layout too."));
        failures = With(FileOption.Output("--failures_out", "Write failing shots here, a line of JSON for each."));
        maxFailures = With(Flags.Number("--max_failures", $"The most to write; {DefaultFailures} by default."));
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        var options = ReadOptions(arguments);
        string? figure = arguments.GetFigure(plot);
        foreach (var output in new[] { plot, failures }.Where(arguments.IsGiven))
        {
            foreach (string input in sources.Paths(arguments))
                FileOption.RefuseClash("An input", input, output.Name, arguments.GetRequiredValue(output));
        }

        using var outputs = new Outputs(terminal);
        var failing = arguments.GetValue(failures) is { } path ? outputs.Text(path) : TextWriter.Null;
        var point = ReadPoint(arguments, terminal);
        var noise = point.Source is StimCircuit circuit
            ? circuit.NoiseSources(options.By)
            : NoiseSources.OfModel(ModelFiles.Reread(sources.Paths(arguments).First()), options.By);
        ErrorBudget budget;
        using (var bar = terminal.StartProgress("Gathering failures"))
        {
            options = options with { Report = done => bar.Report(done), Warn = terminal.Warn };
            budget = new ErrorBudget(point.Model!.Value, noise, point.Decoders[0], options, CancellationToken.None);
        }

        foreach (var shot in budget.FailingShots)
            failing.WriteLine(FaultReport.ToJson(shot).ToJsonString());
        outputs.Commit();
        terminal.Print(arguments.GetValue(asJson) ? BudgetReport.ToJson(budget) : BudgetReport.ToText(budget));
        if (figure is not null)
            budget.Plot(figure, new PlotOptions { Warn = terminal.Warn });
    }

    private BudgetOptions ReadOptions(ParseResult arguments)
    {
        if (arguments.IsGiven(shots) && (arguments.IsGiven(seconds) || arguments.IsGiven(maxShots)))
            throw new UsageException("--shots samples, and --seconds and --max_shots estimate. Give one or the other.");
        if (arguments.IsGiven(maxFailures) && !arguments.IsGiven(failures))
            throw new UsageException($"{maxFailures.Name} needs {failures.Name}.");
        return new BudgetOptions
        {
            By = Enum.Parse<BudgetGrouping>(arguments.GetRequiredValue(by), ignoreCase: true),
            Shots = arguments.GetNumber(shots, 1, long.MaxValue) ?? BudgetOptions.DefaultShots,
            Seconds = arguments.GetNumber(seconds, 0.01, 1e9),
            MaxShots = arguments.GetNumber(maxShots, 1, long.MaxValue),
            FailingShots = arguments.GetNumber(maxFailures, 1, MostFailures)
                ?? (arguments.IsGiven(failures) ? DefaultFailures : 0),
            Seed = arguments.GetSeed(seed),
            Threads = arguments.GetThreads(threads) ?? 0,
        };
    }

    private SweepPoint ReadPoint(ParseResult arguments, Terminal terminal)
    {
        var source = sources.Chosen(arguments);
        var request = decoders.AddTo(sources.Request(arguments, terminal), source);
        if (request is { NamesDecoders: true, Decoders.Count: > 1 })
            throw new UsageException("A budget is for one decoder.");
        request = request with { Decoders = [request.Decoders[0]] };
        return source.Points(request).Take(2).ToList() switch
        {
            [{ Decoders.Count: > 0 } point] => point,
            [_] => throw new InvalidInputException($"{request.Decoders[0]} cannot run on this model."),
            _ => throw new UsageException("A budget is for one point: one distance and error rate, or one file."),
        };
    }
}
