using System.CommandLine;
using DemDecoding.Stim;

namespace DemDecoding.Cli;

/// <summary>The flags that choose a source of points, and those that all sources share.</summary>
internal sealed class SourceFlags
{
    private readonly CodeChoice codes = new();
    private readonly Option<int[]> distances;
    private readonly Option<double[]> errorRates;
    private readonly Option<string> python;
    private readonly LimitsFlag limits;

    /// <param name="command">Gets the flags.</param>
    /// <param name="several">Whether it runs many points, and so spells its flags in the plural.</param>
    /// <param name="wanted">The sources that it can take; null for all.</param>
    public SourceFlags(Subcommand command, bool several, Predicate<IPointSource>? wanted = null)
    {
        var (rounds, noise) = (new RoundsFlag(), new CircuitNoiseFlag());
        var basis = Flags.Choice("--basis", "The basis of the memory; z by default.", ["z", "x"]);
        var capacity = new CodePoints(codes);
        var (circuits, models) = (new CircuitFiles(several, noise), new ModelFiles(several));
        All = Array.FindAll<IPointSource>(
            [
                new GeneratedCircuits(rounds, basis, noise), circuits, models,
                .. Caller.IsPresent ? [new TaskList(circuits, models)] : Array.Empty<IPointSource>(),
                new CodeCircuits(codes, rounds, basis, noise), new PhenomenologicalPoints(capacity, rounds), capacity,
            ],
            wanted ?? (_ => true));
        string topic = command.Topic = several ? "The points" : "The point";
        distances = command.With(CommaList.Option<int>(several ? "--distances" : "--distance", "The code distance."));
        distances.Aliases.Add(several ? "--distance" : "--distances");
        errorRates = command.With(CommaList.Option<double>("--p", "The physical error rate."));
        Array.ForEach<Option>([noise.Option, rounds.Option, basis], option => command.With(option));
        python = command.With(ExperimentFlags.Python());
        limits = new LimitsFlag(command);
        foreach (var source in All)
        {
            command.Topic = source.Topic;
            foreach (var option in source.Options.Prepend(source.Selector).Except(command.Options).ToList())
                command.With(option);
        }

        command.Topic = topic;
    }

    /// <summary>The first is used when no flag chooses one.</summary>
    public IPointSource[] All { get; }

    /// <summary>The files that the points are read from.</summary>
    public IEnumerable<string> Paths(ParseResult arguments) =>
        All.OfType<PointFiles>().SelectMany(files => files.Paths(arguments));

    /// <summary>What the shared flags ask for, so far with no decoders.</summary>
    public PointRequest Request(ParseResult arguments, Terminal terminal)
    {
        double[] rates = arguments.GetValue(errorRates) ?? [];
        if (rates.Any(rate => rate is not (>= 0 and <= 1)))
            throw new UsageException("--p takes probabilities from 0 to 1, written with a decimal point.");
        return new PointRequest(arguments, arguments.GetValue(distances) ?? [], rates, [])
        {
            Python = arguments.GetValue(python),
            Limits = limits.Read(arguments),
            Warn = terminal.Warn,
            Note = terminal.Note,
        };
    }

    /// <summary>The circuit that converts raw measurements, if one is given.</summary>
    public StimCircuit? Converter(ParseResult arguments) =>
        All.OfType<CircuitFiles>().Single().Paths(arguments).ToList() is [var path]
            ? StimCircuit.Load(path, arguments.GetValue(python))
            : null;

    /// <param name="arguments">The call.</param>
    /// <param name="converts">Whether a circuit converts measurements, and so may stand beside a model.</param>
    public IPointSource Chosen(ParseResult arguments, bool converts = false)
    {
        bool decodesByModel = converts && All.Any(source => source is ModelFiles && source.IsChosen(arguments));
        var rivals = Array.FindAll(All, source => !decodesByModel || source is not CircuitFiles);
        var chosen = Array.Find(rivals, source => source.IsChosen(arguments)) ?? All[0];
        var foreign =
            from other in rivals
            from option in other.Options.Prepend(other.Selector).Except([chosen.Selector, .. chosen.Options])
            where arguments.IsGiven(option)
            select (option, other);
        if (foreign.FirstOrDefault() is not ({ } stray, { } owner))
            return chosen;

        // The sources of codes share --code, and only --noise makes one a circuit.
        bool lacksNoise = chosen.Selector == codes.Flags.Family
            ? All.OfType<CodeCircuits>().Single().Options.Contains(stray)
            : stray == codes.Flags.Family && !arguments.IsGiven(chosen.Selector);
        throw new UsageException(
            lacksNoise ? $"{stray.Name} needs --noise here, which builds a code's circuit."
            : chosen is CodeCircuits && owner.Selector == chosen.Selector ? $"{stray.Name} does not go with --noise."
            : arguments.IsGiven(chosen.Selector) ? $"{stray.Name} does not go with {chosen.Selector.Name}."
            : $"{stray.Name} needs {owner.Selector.Name}.");
    }
}
