using System.CommandLine;
using System.Text.Json.Nodes;
using DemDecoding.Codes;
using DemDecoding.Experiments;

namespace DemDecoding.Cli;

/// <summary>Stabilizer codes under code-capacity noise, for <c>sweep</c> and <c>compare</c>.</summary>
internal sealed class CodePoints : IPointSource
{
    private readonly CodeFlags codeFlags = new();
    private readonly NoiseFlags noiseFlags = new();
    private readonly Option<int[]> sizes =
        CommaList.Option<int>("--sizes", "For --code: chooses by the number of qubits.");

    public CodePoints() => sizes.Aliases.Add("--size");

    public string Topic => "Stabilizer codes";

    public Option Selector => codeFlags.Family;

    public IEnumerable<Option> Options => [sizes, .. codeFlags.Details, .. noiseFlags.All];

    public IReadOnlyList<string> DecoderNames => CodeDecoderSpec.Names;

    public IReadOnlyList<string> DefaultDecoders => [CodeDecoderOptions.Adosd4.Name];

    public bool TakesSettings => true;

    public IEnumerable<SweepPoint> Points(PointRequest request)
    {
        var family = codeFlags.ChosenFamily(request.Call);
        var decoders = request.Decoders.Select(name => (name, options: CodeDecoderSpec.Parse(name, family))).ToList();
        return Read(request).ConvertAll(point =>
        {
            var source = new CodeShotSource(point.Code, point.Noise);
            var built = decoders.Select(decoder => source.CreateDecoder(decoder.options, decoder.name));
            return new SweepPoint(source, point.Metadata, built);
        });
    }

    /// <summary>Each code that was asked for, under each noise.</summary>
    public List<(StabilizerCode Code, PauliNoise Noise, double P, JsonObject Metadata)> Read(PointRequest request)
    {
        var call = request.Call;
        var loaded = noiseFlags.Load(call);
        return [..
            from code in codeFlags.Load(call, request.Distances, call.GetValue(sizes) ?? [])
            from rate in request.ErrorRates.Cast<double?>().DefaultIfEmpty()
            let noise = noiseFlags.At(call, loaded, code, rate)
            let p = rate ?? noise.ErrorRate
            select (code, noise, p, Describe(call, code, p))];
    }

    private JsonObject Describe(ParseResult call, StabilizerCode code, double errorRate)
    {
        var metadata = new JsonObject
        {
            ["code"] = codeFlags.Name(call),
            ["noise"] = noiseFlags.Describe(call),
            ["n"] = code.QubitCount,
            ["k"] = code.LogicalQubitCount,
            ["p"] = errorRate,
        };
        if (code.Distance is { } distance)
            metadata["d"] = distance;
        return metadata;
    }
}
