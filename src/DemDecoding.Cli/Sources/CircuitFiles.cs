using System.CommandLine;
using System.Text.Json.Nodes;
using DemDecoding.Experiments;
using DemDecoding.Stim;

namespace DemDecoding.Cli;

/// <summary>Circuits in <c>.stim</c> files, sampled by Stim.</summary>
internal sealed class CircuitFiles(bool several, CircuitNoiseFlag noise)
    : PointFiles("--circuit", several, "Sample from Stim's .stim files instead."), ICircuitPoints
{
    private readonly Option<bool> allowGauge = ModelFlags.AllowGauge();

    public override IEnumerable<Option> Options => [allowGauge, noise.Option];

    public override IReadOnlyList<string> DefaultDecoders => CircuitDecoders.Usual;

    public override IEnumerable<SweepPoint> Points(PointRequest request) =>
        Circuits(request).Select(circuit => circuit.ToPoint(request));

    public bool AddsNoise(PointRequest request) => request.Call.IsGiven(noise.Option);

    public IEnumerable<DescribedCircuit> Circuits(PointRequest request) =>
        Load(request, Described(request, takesRates: AddsNoise(request)));

    public IEnumerable<DescribedCircuit> Load(
        PointRequest request, IEnumerable<(string Path, JsonObject Metadata)> files) => noise.Apply(
        request,
        from file in files
        let circuit = StimCircuit.Load(file.Path, request.Python)
        select new DescribedCircuit(
            request.Call.GetValue(allowGauge) ? circuit.AllowingGaugeDetectors() : circuit, file.Metadata));
}
