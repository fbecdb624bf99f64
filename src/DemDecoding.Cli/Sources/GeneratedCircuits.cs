using System.CommandLine;
using System.Text.Json.Nodes;
using DemDecoding.Experiments;
using DemDecoding.Stim;

namespace DemDecoding.Cli;

/// <summary>Stim's built-in circuits: a point for each distance, number of rounds and error rate.</summary>
internal sealed class GeneratedCircuits : ICircuitPoints
{
    private const int MostDistance = 301;

    private static readonly string[] Tasks =
    [
        "surface_code:rotated_memory_z", "surface_code:rotated_memory_x", "surface_code:unrotated_memory_z",
        "surface_code:unrotated_memory_x", "repetition_code:memory", "color_code:memory_xyz",
    ];

    private readonly Option<string> task = Flags.Choice(
        "--task", $"Stim's circuit: {Tasks[0]} by default, or {string.Join(", ", Tasks[1..])}.", Tasks);

    private readonly Option<string> basis;
    private readonly RoundsFlag rounds;
    private readonly CircuitNoiseFlag model;

    private readonly Option<bool> basisOnly =
        Flags.Switch("--basis_detectors_only", "Keep only the detectors of the memory's basis.");

    private readonly Option<string>[] noise =
    [
        Flags.Number(
            "--after_clifford_depolarization", "This noise, if not p: a probability, or a multiple such as 0.5p."),
        Flags.Number("--before_round_data_depolarization", "Likewise."),
        Flags.Number("--before_measure_flip_probability", "Likewise."),
        Flags.Number("--after_reset_flip_probability", "Likewise."),
    ];

    public GeneratedCircuits(RoundsFlag rounds, Option<string> basis, CircuitNoiseFlag model) =>
        (this.rounds, this.basis, this.model, task.HelpName) = (rounds, basis, model, "code:task");

    public string Topic => "Stim's built-in circuits";

    public Option Selector => task;

    public IEnumerable<Option> Options => [basis, rounds.Option, basisOnly, model.Option, .. noise];

    public IReadOnlyList<string> DecoderNames => CircuitDecoders.Names;

    public IReadOnlyList<string> DefaultDecoders => CircuitDecoders.Usual;

    public bool TakesSettings => true;

    public IEnumerable<SweepPoint> Points(PointRequest request) =>
        Circuits(request).Select(circuit => circuit.ToPoint(request));

    public IEnumerable<DescribedCircuit> Circuits(PointRequest request)
    {
        bool hasModel = request.Call.IsGiven(model.Option);
        if (hasModel && Array.Find(noise, request.Call.IsGiven) is { } stray)
            throw new UsageException($"{stray.Name} does not go with {model.Option.Name}, which has its own sources.");
        return model.Apply(request, Read(hasModel ? request with { ErrorRates = [0] } : request).Select(planned =>
            new DescribedCircuit(StimCircuit.Generate(planned.Options, request.Python), planned.Metadata)));
    }

    /// <summary>The circuits that were asked for, all checked before Python starts.</summary>
    private List<(CircuitOptions Options, JsonObject Metadata)> Read(PointRequest request)
    {
        var call = request.Call;
        if (request.Distances.Count == 0 || request.ErrorRates.Count == 0 && !noise.Any(call.IsGiven))
        {
            throw new UsageException(
                "Stim's built-in circuits need a distance and an error rate, as in --distance 5 --p 0.005.");
        }

        if (request.Distances.Any(distance => distance is < 2 or > MostDistance))
            throw new UsageException($"A distance must be from 2 to {MostDistance}.");
        if (call.IsGiven(task) && call.IsGiven(basis))
            throw new UsageException("--task names the basis too, so it does not go with --basis.");
        if (request.ErrorRates.Count == 0 && noise.Any(flag => call.GetValue(flag) is [.., 'p']))
            throw new UsageException("A multiple of p needs --p.");

        return [..
            from distance in request.Distances
            from length in rounds.At(call, distance)
            from p in request.ErrorRates.DefaultIfEmpty(0)
            let options = new CircuitOptions(distance, p)
            {
                Task = call.GetValue(task) ?? $"surface_code:rotated_memory_{call.GetValue(basis) ?? "z"}",
                Rounds = length.Count,
                AfterCliffordDepolarization = Noise(call, noise[0], p),
                BeforeRoundDataDepolarization = Noise(call, noise[1], p),
                BeforeMeasureFlipProbability = Noise(call, noise[2], p),
                AfterResetFlipProbability = Noise(call, noise[3], p),
                BasisDetectorsOnly = call.GetValue(basisOnly),
            }
            select (options, Describe(call, options, length.Text))];
    }

    private static double? Noise(ParseResult call, Option<string> flag, double p) =>
        call.GetValue(flag) is { } text ? Multiple.Read(flag.Name, text, ('p', p), 0, 1) : null;

    /// <summary>
    /// Rounds and noise are recorded as they were typed, so that <c>3d</c> is one series at all distances.
    /// </summary>
    private JsonObject Describe(ParseResult call, CircuitOptions options, string? typedRounds)
    {
        var metadata = new JsonObject
        {
            ["d"] = options.Distance,
            ["p"] = options.P,
            ["r"] = options.Rounds,
            ["task"] = options.Task,
        };
        foreach (var flag in noise.Where(flag => call.GetValue(flag) is not (null or "p")))
            metadata[flag.Name.TrimStart('-')] = call.GetValue(flag);
        if (typedRounds is not null)
            metadata["rounds"] = typedRounds;
        if (options.BasisDetectorsOnly)
            metadata["detectors"] = "basis";
        return metadata;
    }
}
