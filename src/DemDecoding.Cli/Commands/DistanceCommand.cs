using System.CommandLine;
using System.Text.Json;
using DemDecoding.Codes;
using DemDecoding.Distances;
using DemDecoding.Experiments;

namespace DemDecoding.Cli;

/// <summary><c>demdec distance</c>.</summary>
internal sealed class DistanceCommand : OneCodeCommand
{
    /// <summary>A distance does not depend on it.</summary>
    private const double AnyErrorRate = 0.001;

    private readonly ModelFlags modelFlags;
    private readonly CircuitNoiseFlag noise = new();
    private readonly Option<string> seconds, maxTries, seed;
    private readonly Option<bool> asJson;

    public DistanceCommand()
        : base("distance", "Finds the lightest undetectable logical error of a model, a circuit or a code.", "A code")
    {
        Topic = "A model or a circuit";
        modelFlags = new ModelFlags(this);
        With(noise.Option);
        Topic = "The search, which ends sooner if it proves the distance";
        seconds = With(Flags.Number("--seconds", $"The most time; {DistanceOptions.DefaultSeconds} by default."));
        maxTries = With(Flags.Number("--max_tries", "Limit the random walks instead, so that every run is the same."));
        seed = With(Flags.Number("--seed", "Fixes the random choices; 0 by default."));
        asJson = With(ExperimentFlags.AsJson());
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        var limits = new DistanceOptions(
            arguments.GetNumber(seconds, 0.001, DistanceOptions.MostSeconds),
            arguments.GetNumber(maxTries, 1, long.MaxValue),
            arguments.GetSeed(seed) ?? 0);
        if (NamesCode(arguments) == modelFlags.AreGiven(arguments))
            throw new UsageException("Give one of --dem, --circuit and --code.");
        if (arguments.IsGiven(noise.Option) && !modelFlags.IsCircuit(arguments))
            throw new UsageException("--noise needs --circuit. For a code, 'demdec generate' builds one.");

        string report;
        using (terminal.StartProgress("Searching"))
        {
            report = NamesCode(arguments)
                ? Report(new CodeDistance(LoadCode(arguments, terminal), limits, default), arguments.GetValue(asJson))
                : Report(Search(arguments, limits), arguments.GetValue(asJson));
        }

        terminal.Print(report);
    }

    private static string Report(CodeDistance found, bool asJson) => !asJson
        ? $"distance: {found}\nlogical: {found.Logical}"
        : Json.Object(json =>
        {
            WriteBounds(json, found.Distance, found.LowerBound);
            json.WriteString("logical", found.Logical);
        });

    private static string Report(ModelDistance found, bool asJson) => !asJson
        ? $"distance: {found}" + (found.Witness.Count > 0 ? $"\n\n{FaultReport.Table(found.Witness)}" : "")
        : Json.Object(json =>
        {
            WriteBounds(json, found.Distance, found.LowerBound);
            json.WritePropertyName("errors");
            FaultReport.Numbers(found.Witness.Select(fault => fault.Error)).WriteTo(json);
            json.WritePropertyName("faults");
            FaultReport.ToJson(found.Witness).WriteTo(json);
        });

    private static void WriteBounds(Utf8JsonWriter json, int? distance, int? lowerBound)
    {
        json.WriteFinite("distance", distance);
        json.WriteBoolean("exact", distance == lowerBound);
        json.WriteFinite("lower_bound", lowerBound);
    }

    private ModelDistance Search(ParseResult arguments, DistanceOptions limits)
    {
        if (!modelFlags.IsCircuit(arguments))
            return new(modelFlags.LoadQuietly(arguments), modelFlags.Path(arguments), limits, locate: null, default);
        var model = noise.Read(arguments, [AnyErrorRate]);
        var circuit = modelFlags.LoadCircuit(arguments);
        return (model is null ? circuit : circuit.WithNoise(model, AnyErrorRate))
            .FindDistance(limits, modelFlags.Limits(arguments), default);
    }
}
