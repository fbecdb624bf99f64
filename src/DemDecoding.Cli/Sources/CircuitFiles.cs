using System.CommandLine;
using System.Text.Json.Nodes;
using DemDecoding.Experiments;
using DemDecoding.Stim;

namespace DemDecoding.Cli;

/// <summary>Circuits in <c>.stim</c> files, sampled by Stim.</summary>
internal sealed class CircuitFiles(bool several)
    : PointFiles("--circuit", several, "Sample from Stim's .stim files instead.")
{
    private readonly Option<bool> allowGauge = ModelFlags.AllowGauge();

    public override IEnumerable<Option> Options => [allowGauge];

    public override IReadOnlyList<string> DefaultDecoders => CircuitDecoders.Usual;

    public static SweepPoint Point(PointRequest request, StimCircuit circuit, JsonObject metadata)
    {
        circuit.RequireWithin(request.Limits);
        return new ModelPoint(circuit.Name, circuit, new(() => circuit.ToModel(request.Limits)), circuit.ModelText)
            .ToPoint(request, metadata);
    }

    protected override SweepPoint Load(PointRequest request, string path, JsonObject metadata)
    {
        var circuit = StimCircuit.Load(path, request.Python);
        return Point(request, request.Call.GetValue(allowGauge) ? circuit.AllowingGaugeDetectors() : circuit, metadata);
    }
}
