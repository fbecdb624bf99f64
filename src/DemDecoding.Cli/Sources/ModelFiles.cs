using System.Text.Json.Nodes;
using DemDecoding.Experiments;
using DemDecoding.Stim;

namespace DemDecoding.Cli;

/// <summary>Models in <c>.dem</c> files, sampled by our own sampler.</summary>
internal sealed class ModelFiles(bool several)
    : PointFiles("--dem", several, "Sample from .dem files instead, which needs no Python.")
{
    public override IReadOnlyList<string> DefaultDecoders => ["demdec"];

    /// <summary>Passes on a model's warnings.</summary>
    public static DetectorErrorModel Checked(PointRequest request, string name, DetectorErrorModel model)
    {
        foreach (string warning in model.Warnings)
            request.Warn($"{name}: {warning}");
        return model;
    }

    /// <summary>Notes the number of observables as <c>k</c>, which a rate per round needs, unless it is one.</summary>
    public static void RecordObservables(string name, IShotSource source, JsonObject metadata)
    {
        if (source.ObservableCount == 0)
            throw new InvalidInputException($"{name} has no observables, so it has no logical error rate.");
        if (source.ObservableCount > 1)
            metadata.TryAdd("k", source.ObservableCount);
    }

    protected override SweepPoint Load(PointRequest request, string path, JsonObject metadata)
    {
        var model = DetectorErrorModel.Load(path, request.Limits);
        var source = new ModelShotSource(model);
        RecordObservables(path, source, metadata);
        var decoders = CircuitDecoders.Build(
            request,
            new Lazy<DetectorErrorModel>(Checked(request, path, model)),
            correlated => MatchingDecoder.ForModelFile(path, correlated, request.Python));
        return new SweepPoint(source, metadata, decoders);
    }
}
