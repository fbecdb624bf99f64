using System.CommandLine;
using DemDecoding.Stim;

namespace DemDecoding.Cli;

/// <summary>The flags that say which decoders an experiment runs: ours, PyMatching's, or anyone's.</summary>
internal sealed class DecoderListFlags(Subcommand command, IEnumerable<IPointSource> sources)
{
    private readonly Option<string[]> names = command.With(CommaList.Option<string>(
        "--decoders",
        $"Any of {string.Join(", ", sources.SelectMany(source => source.DecoderNames).Distinct())}. "
        + "Ours take settings, as in demdec:min_gap=3 or demdec:window=10:commit=5."));

    private readonly Option<string[]> functions = command.With(CommaList.Option<string>(
        "--custom_decoders_module_function",
        "A Python function that returns a dict of sinter's decoders, which --decoders may then name.",
        "module:function"));

    /// <summary>The request with the decoders for its source.</summary>
    public PointRequest AddTo(PointRequest request, IPointSource source)
    {
        var custom = LoadCustom(request.Call, request.Python, request.Warn);
        return request with
        {
            Decoders = Names(request.Call, source, custom.Keys),
            NamesDecoders = AreNamed(request.Call),
            Custom = custom,
        };
    }

    private bool AreNamed(ParseResult arguments) => arguments.IsGiven(names);

    /// <summary>By name. Of two with one name the later prevails, as in sinter.</summary>
    private Dictionary<string, CustomDecoder> LoadCustom(ParseResult arguments, string? python, Action<string> warn)
    {
        Dictionary<string, CustomDecoder> custom = [];
        foreach (string entry in arguments.GetValue(functions) ?? [])
        {
            if (entry.Split(':') is not [{ Length: > 0 } module, { Length: > 0 } function])
                throw new UsageException($"{functions.Name} takes module:function, not '{entry}'.");
            CustomDecoder.Load(module, function, python).ForEach(decoder => custom[decoder.Name] = decoder);
        }

        foreach (var unfit in custom.Values.Where(decoder => decoder.Obstacle is not null).ToList())
        {
            if (!AreNamed(arguments))
                warn($"Left out {unfit.Name}: {unfit.Obstacle}");
            else if (arguments.GetRequiredValue(names).Contains(unfit.Name))
                throw new InvalidInputException($"Cannot run {unfit.Name}: {unfit.Obstacle}");
            custom.Remove(unfit.Name);
        }

        return custom;
    }

    /// <summary>Those named; else the source's usual ones and all that are custom.</summary>
    private List<string> Names(ParseResult arguments, IPointSource source, IReadOnlyCollection<string> custom)
    {
        string[] named = arguments.GetValue(names) ?? [], known = [.. source.DecoderNames.Union(custom)];
        var bare = named.Except(custom).Select(name => source.TakesSettings ? name.Split(':')[0] : name);
        return bare.Except(source.DecoderNames).FirstOrDefault() is { } unknown
            ? throw new UsageException($"There is no decoder '{unknown}' here.{Suggestion.For(unknown, known)} "
                + $"Choose from {string.Join(", ", known)}.")
            : [.. named.Length > 0 ? named : source.DefaultDecoders.Union(custom)];
    }
}
