using System.CommandLine;
using System.Text.Json.Nodes;
using DemDecoding.Codes;
using DemDecoding.Experiments;
using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Cli;

/// <summary>The flags that say which points and decoders to run, from whichever source.</summary>
internal sealed class PointOptions
{
    /// <summary>The first is used when no flag chooses one.</summary>
    private readonly IPointSource[] sources;
    private readonly Option<int[]> distances;
    private readonly Option<double[]> errorRates;
    private readonly Option<string[]> metadata;
    private readonly DecoderListFlags decoders;
    private readonly PostselectionFlags postselection;
    private readonly Option<string> python;
    private readonly LimitsFlag limits;

    /// <param name="command">Gets the flags.</param>
    /// <param name="several">Whether it runs many points, and so spells its flags in the plural.</param>
    public PointOptions(Subcommand command, bool several)
    {
        var rounds = new RoundsFlag();
        var codes = new CodePoints();
        sources =
        [
            new GeneratedCircuits(rounds), new CircuitFiles(several), new ModelFiles(several),
            new PhenomenologicalPoints(codes, rounds), codes,
        ];
        command.Topic = "The points";
        distances = command.With(CommaList.Option<int>(several ? "--distances" : "--distance", "The code distance."));
        distances.Aliases.Add(several ? "--distance" : "--distances");
        errorRates = command.With(CommaList.Option<double>("--p", "The physical error rate."));
        command.With(rounds.Option);
        metadata = command.With(ExperimentFlags.Repeated(
            "--metadata", "key=value,...", "Adds to the metadata of every point, as in d=3,p=0.005."));
        python = command.With(ExperimentFlags.Python());
        limits = new LimitsFlag(command);
        foreach (var source in sources)
        {
            command.Topic = source.Topic;
            foreach (var option in source.Options.Prepend(source.Selector).Except(command.Options).ToList())
                command.With(option);
        }

        command.Topic = "Decoders and post-selection";
        decoders = new DecoderListFlags(command, sources);
        postselection = new PostselectionFlags(command);
    }

    /// <summary>The files that the points are read from.</summary>
    public IEnumerable<string> Paths(ParseResult arguments) =>
        sources.OfType<PointFiles>().SelectMany(files => files.Paths(arguments));

    /// <summary>Checks the flags at once, and builds each point only when it is asked for.</summary>
    public IEnumerable<SweepPoint> Read(ParseResult arguments, Terminal terminal)
    {
        var source = Chosen(arguments);
        double[] rates = arguments.GetValue(errorRates) ?? [];
        if (rates.Any(rate => rate is not (>= 0 and <= 1)))
            throw new UsageException("--p takes probabilities from 0 to 1, written with a decimal point.");
        var extra = Term.ToJson(ExperimentFlags.Terms(metadata.Name, arguments.GetValue(metadata)));
        var rules = postselection.Rules(arguments);
        foreach (var (key, rule) in rules)
            extra[key] = rule;

        var custom = decoders.LoadCustom(arguments, arguments.GetValue(python), terminal.Warn);
        var request = new PointRequest(
            arguments, arguments.GetValue(distances) ?? [], rates, decoders.Names(arguments, source, custom.Keys))
        {
            NamesDecoders = decoders.AreNamed(arguments),
            Custom = custom,
            Python = arguments.GetValue(python),
            Limits = limits.Read(arguments),
            Warn = terminal.Warn,
        };
        var points = source.Points(request with
        {
            Postselect = (point, described) => postselection.Choose(request, point, Extended(described)),
        });
        return points.Select(point =>
        {
            if (rules.Count > 0 && point.Source is CodeShotSource)
                throw new UsageException("A code under code-capacity noise has nothing to post-select.");
            Extended(point.Metadata);
            return point;
        });

        JsonObject Extended(JsonObject described)
        {
            foreach (var (key, value) in extra)
                described[key] = value?.DeepClone();
            return described;
        }
    }

    private IPointSource Chosen(ParseResult arguments)
    {
        var chosen = sources.FirstOrDefault(source => source.IsChosen(arguments)) ?? sources[0];
        foreach (var other in sources.Where(source => source != chosen))
        {
            var foreign = other.Options.Prepend(other.Selector).Except([chosen.Selector, .. chosen.Options]);
            if (foreign.FirstOrDefault(arguments.IsGiven) is not { } stray)
                continue;
            throw new UsageException(arguments.IsGiven(chosen.Selector)
                ? $"{stray.Name} does not go with {chosen.Selector.Name}."
                : $"{stray.Name} needs {other.Selector.Name}.");
        }

        return chosen;
    }
}
