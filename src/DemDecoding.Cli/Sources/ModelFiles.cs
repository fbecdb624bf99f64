using System.Text.Json.Nodes;
using DemDecoding.Experiments;
using DemDecoding.Stim;

namespace DemDecoding.Cli;

/// <summary>Models in <c>.dem</c> files, sampled by our own sampler.</summary>
internal sealed class ModelFiles(bool several)
    : PointFiles("--dem", several, "Sample from .dem files instead, which needs no Python.")
{
    public override IReadOnlyList<string> DefaultDecoders => ["demdec"];

    protected override SweepPoint Load(PointRequest request, string path, JsonObject metadata)
    {
        var model = DetectorErrorModel.Load(path, request.Limits);
        return new ModelPoint(path, new ModelShotSource(model), new(model), _ => StimCircuit.ReadForStim(path))
            .ToPoint(request, metadata);
    }
}
