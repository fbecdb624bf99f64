using System.Collections.Concurrent;
using System.CommandLine;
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
    private readonly Option<string[]> decoders;
    private readonly Option<string> python;
    private readonly LimitsFlag limits;

    /// <param name="command">Gets the flags.</param>
    /// <param name="several">Whether it runs many points, and so spells its flags in the plural.</param>
    public PointOptions(Subcommand command, bool several)
    {
        var rounds = new RoundsFlag();
        sources =
            [new GeneratedCircuits(rounds), new CircuitFiles(several), new ModelFiles(several), new CodePoints()];
        distances = command.With(CommaList.Option<int>(several ? "--distances" : "--distance", "The code distance."));
        distances.Aliases.Add(several ? "--distance" : "--distances");
        errorRates = command.With(CommaList.Option<double>("--p", "The physical error rate."));
        decoders = command.With(CommaList.Option<string>(
            "--decoders",
            $"Any of {string.Join(", ", sources.SelectMany(source => source.DecoderNames).Distinct())}. "
            + "Ours take settings, as in demdec:iterations=5:order=2."));
        foreach (var option in sources.SelectMany(source => source.Options.Prepend(source.Selector)).Distinct())
            command.With(option);
        python = command.With(ExperimentFlags.Python());
        limits = new LimitsFlag(command);
    }

    /// <summary>The files that the points are read from.</summary>
    public IEnumerable<string> Paths(ParseResult arguments) =>
        sources.OfType<PointFiles>().SelectMany(files => files.Paths(arguments));

    /// <summary>Checks the flags at once, and builds each point only when it is asked for.</summary>
    /// <param name="arguments">The call.</param>
    /// <param name="terminal">Gets each warning once.</param>
    /// <param name="terms">More metadata for every point, as <c>key=value</c>.</param>
    public IEnumerable<SweepPoint> Read(ParseResult arguments, Terminal terminal, string[]? terms = null)
    {
        var source = Chosen(arguments);
        double[] rates = arguments.GetValue(errorRates) ?? [];
        if (rates.Any(rate => rate is not (>= 0 and <= 1)))
            throw new UsageException("--p takes probabilities from 0 to 1, written with a decimal point.");
        var extra = Term.ToJson(ExperimentFlags.Terms("--metadata", terms));

        var warned = new ConcurrentDictionary<string, bool>();
        var request = new PointRequest(
            arguments, arguments.GetValue(distances) ?? [], rates, Decoders(arguments, source))
        {
            Python = arguments.GetValue(python),
            Limits = limits.Read(arguments),
            Warn = warning =>
            {
                if (warned.TryAdd(warning, true))
                    terminal.Warn(warning);
            },
        };
        return source.Points(request).Select(point =>
        {
            foreach (var (key, value) in extra)
                point.Metadata[key] = value?.DeepClone();
            return point;
        });
    }

    private IPointSource Chosen(ParseResult arguments)
    {
        var chosen = sources.FirstOrDefault(source => arguments.IsGiven(source.Selector)) ?? sources[0];
        foreach (var other in sources.Where(source => source != chosen))
        {
            var foreign = other.Options.Prepend(other.Selector).Except(chosen.Options);
            if (foreign.FirstOrDefault(arguments.IsGiven) is not { } stray)
                continue;
            throw new UsageException(arguments.IsGiven(chosen.Selector)
                ? $"{stray.Name} does not go with {chosen.Selector.Name}."
                : $"{stray.Name} needs {other.Selector.Name}.");
        }

        return chosen;
    }

    private IReadOnlyList<string> Decoders(ParseResult arguments, IPointSource source)
    {
        string[] names = arguments.GetValue(decoders) ?? [];
        var bare = names.Select(name => source.TakesSettings ? name.Split(':')[0] : name);
        return bare.Except(source.DecoderNames).FirstOrDefault() is { } unknown
            ? throw new UsageException(
                $"There is no decoder '{unknown}' here. Choose from {string.Join(", ", source.DecoderNames)}.")
            : names.Length > 0 ? names : source.DefaultDecoders;
    }
}
