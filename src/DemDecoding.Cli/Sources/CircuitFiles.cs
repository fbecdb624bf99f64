using System.Text.Json.Nodes;
using DemDecoding.Experiments;
using DemDecoding.Stim;

namespace DemDecoding.Cli;

/// <summary>Circuits in <c>.stim</c> files, sampled by Stim.</summary>
internal sealed class CircuitFiles(bool several)
    : PointFiles("--circuit", several, "Sample from Stim's .stim files instead.")
{
    public override IReadOnlyList<string> DefaultDecoders => CircuitDecoders.Usual;

    public static SweepPoint Point(PointRequest request, StimCircuit circuit, JsonObject metadata)
    {
        circuit.RequireWithin(request.Limits);
        ModelFiles.RecordObservables(circuit.Name, circuit, metadata);
        var model = new Lazy<DetectorErrorModel>(
            () => ModelFiles.Checked(request, circuit.Name, circuit.ToModel(request.Limits)));
        var decoders = CircuitDecoders.Build(
            request, model, correlated => MatchingDecoder.ForCircuit(circuit, correlated));
        return new SweepPoint(circuit, metadata, decoders);
    }

    protected override SweepPoint Load(PointRequest request, string path, JsonObject metadata) =>
        Point(request, StimCircuit.Load(path, request.Python), metadata);
}
