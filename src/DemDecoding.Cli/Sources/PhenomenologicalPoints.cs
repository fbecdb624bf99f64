using System.CommandLine;
using System.Text.Json.Nodes;
using DemDecoding.Codes;
using DemDecoding.Experiments;

namespace DemDecoding.Cli;

/// <summary>Stabilizer codes with rounds of noisy measurements. Each is a model, and has a model's decoders.</summary>
internal sealed class PhenomenologicalPoints(CodePoints codes, RoundsFlag rounds) : IPointSource
{
    private readonly MemoryFlags memoryFlags = new(rounds);

    public string Topic => codes.Topic;

    public Option Selector => codes.Selector;

    public IEnumerable<Option> Options => [.. codes.Options, .. memoryFlags.All];

    public IReadOnlyList<string> DecoderNames => CircuitDecoders.Names;

    public IReadOnlyList<string> DefaultDecoders => ["demdec"];

    public bool TakesSettings => true;

    public bool IsChosen(ParseResult arguments) =>
        arguments.IsGiven(Selector) && memoryFlags.All.Any(arguments.IsGiven);

    public IEnumerable<SweepPoint> Points(PointRequest request) =>
        from point in codes.Read(request)
        from kept in memoryFlags.Read(request.Call, point.Code, point.Noise, point.P, request.Warn)
        select Point(request, $"{point.Code}", kept.Memory, point.Metadata.Concat(kept.Metadata));

    private static SweepPoint Point(
        PointRequest request, string name, PhenomenologicalMemory memory,
        IEnumerable<KeyValuePair<string, JsonNode?>> terms)
    {
        var model = new Reloadable<DetectorErrorModel>(() => memory.ToModel(request.Limits));
        var metadata = new JsonObject(terms.Select(term => KeyValuePair.Create(term.Key, term.Value?.DeepClone())));
        return new ModelPoint(name, new ModelShotSource(model), model, _ => memory.Text)
            .ToPoint(request, metadata);
    }
}
