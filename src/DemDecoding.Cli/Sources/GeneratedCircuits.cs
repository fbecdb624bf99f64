using System.CommandLine;
using System.Globalization;
using System.Text.Json.Nodes;
using DemDecoding.Experiments;
using DemDecoding.Stim;

namespace DemDecoding.Cli;

/// <summary>Stim's built-in circuits: a point for each distance and error rate.</summary>
internal sealed class GeneratedCircuits : IPointSource
{
    private const int MostDistance = 301;

    private static readonly string[] Tasks =
    [
        "surface_code:rotated_memory_z", "surface_code:rotated_memory_x", "surface_code:unrotated_memory_z",
        "surface_code:unrotated_memory_x", "repetition_code:memory", "color_code:memory_xyz",
    ];

    private readonly Option<string> task = Flags.Choice(
        "--task", $"Stim's circuit: {Tasks[0]} by default, or {string.Join(", ", Tasks[1..])}.", Tasks);

    private readonly Option<string> basis =
        Flags.Choice("--basis", "The basis of the rotated memory; z by default.", ["z", "x"]);

    private readonly Option<string> rounds =
        Flags.Number("--rounds", "The rounds: a number, or a multiple of the distance such as 3d; d by default.");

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

    public GeneratedCircuits() => task.HelpName = "code:task";

    public Option Selector => task;

    public IEnumerable<Option> Options => [basis, rounds, basisOnly, .. noise];

    public IReadOnlyList<string> DecoderNames => CircuitDecoders.Names;

    public IReadOnlyList<string> DefaultDecoders => CircuitDecoders.Usual;

    public bool TakesSettings => true;

    public IEnumerable<SweepPoint> Points(PointRequest request) => Read(request).Select(options =>
        CircuitFiles.Point(request, StimCircuit.Generate(options, request.Python), Describe(request.Call, options)));

    /// <summary>The circuits that were asked for, all checked before Python starts.</summary>
    public List<CircuitOptions> Read(PointRequest request)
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
            from p in request.ErrorRates.DefaultIfEmpty(0)
            select new CircuitOptions(distance, p)
            {
                Task = call.GetValue(task) ?? $"surface_code:rotated_memory_{call.GetValue(basis) ?? "z"}",
                Rounds = Scaled(call, rounds, 'd', distance, 1, int.MaxValue) is { } count
                    ? (int)Math.Ceiling(count)
                    : distance,
                AfterCliffordDepolarization = Scaled(call, noise[0], 'p', p, 0, 1),
                BeforeRoundDataDepolarization = Scaled(call, noise[1], 'p', p, 0, 1),
                BeforeMeasureFlipProbability = Scaled(call, noise[2], 'p', p, 0, 1),
                AfterResetFlipProbability = Scaled(call, noise[3], 'p', p, 0, 1),
                BasisDetectorsOnly = call.GetValue(basisOnly),
            }];
    }

    /// <summary>Reads a number, or a multiple of a unit: <c>3d</c> is three times the distance.</summary>
    private static double? Scaled(
        ParseResult call, Option<string> flag, char symbol, double unit, double least, double most)
    {
        if (call.GetValue(flag) is not { } text)
            return null;
        (string factor, double scale) = text.EndsWith(symbol) ? (text.Length > 1 ? text[..^1] : "1", unit) : (text, 1);
        return double.TryParse(factor, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && value * scale >= least && value * scale <= most
            ? value * scale
            : throw new UsageException(
                $"{flag.Name} must be a number or a multiple of {symbol}, from {least} to {most}, not '{text}'.");
    }

    /// <summary>
    /// Rounds and noise are recorded as they were typed, so that <c>3d</c> is one series at all distances.
    /// </summary>
    private JsonObject Describe(ParseResult call, CircuitOptions options)
    {
        var metadata = new JsonObject
        {
            ["d"] = options.Distance,
            ["p"] = options.P,
            ["r"] = options.Rounds,
            ["task"] = options.Task,
        };
        foreach (var flag in noise.Append(rounds).Where(flag => call.GetValue(flag) is not (null or "d" or "p")))
            metadata[flag.Name.TrimStart('-')] = call.GetValue(flag);
        if (options.BasisDetectorsOnly)
            metadata["detectors"] = "basis";
        return metadata;
    }
}
