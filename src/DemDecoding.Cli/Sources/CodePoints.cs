using System.CommandLine;
using System.Text.Json.Nodes;
using DemDecoding.Codes;
using DemDecoding.Experiments;

namespace DemDecoding.Cli;

/// <summary>Stabilizer codes under code-capacity noise, for <c>sweep</c> and <c>compare</c>.</summary>
internal sealed class CodePoints(CodeChoice codes) : IPointSource
{
    private readonly NoiseFlags noiseFlags = new();

    public string Topic => CodeChoice.Topic;

    public Option Selector => codes.Flags.Family;

    public IEnumerable<Option> Options => [.. codes.Details, .. noiseFlags.All];

    public IReadOnlyList<string> DecoderNames => CodeDecoderSpec.Names;

    public IReadOnlyList<string> DefaultDecoders => [CodeDecoderOptions.Adosd4.Name];

    public bool TakesSettings => true;

    public IEnumerable<SweepPoint> Points(PointRequest request)
    {
        var family = codes.Flags.ChosenFamily(request.Call);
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
            from code in codes.Load(request)
            from rate in request.ErrorRates.Cast<double?>().DefaultIfEmpty()
            let noise = noiseFlags.At(call, loaded, code, rate)
            let p = rate ?? noise.ErrorRate
            select (code, noise, p, Describe(call, code, p))];
    }

    private JsonObject Describe(ParseResult call, StabilizerCode code, double errorRate)
    {
        var metadata = codes.Describe(call, code);
        (metadata["noise"], metadata["p"]) = (noiseFlags.Describe(call), errorRate);
        if (code.Distance is { } distance)
            metadata["d"] = distance;
        return metadata;
    }
}
