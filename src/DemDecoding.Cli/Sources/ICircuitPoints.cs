using System.Text.Json.Nodes;
using DemDecoding.Experiments;
using DemDecoding.Stim;

namespace DemDecoding.Cli;

/// <summary>A source whose points are circuits, which <c>generate</c> can write out.</summary>
internal interface ICircuitPoints : IPointSource
{
    /// <summary>Checks the flags at once, and builds each circuit only when it is asked for.</summary>
    IEnumerable<DescribedCircuit> Circuits(PointRequest request);
}

/// <summary>A circuit and the metadata of its point.</summary>
internal sealed record DescribedCircuit(StimCircuit Circuit, JsonObject Metadata)
{
    /// <summary>Its size and distance, where they were found as it was built.</summary>
    public string? Summary { get; init; }

    public SweepPoint ToPoint(PointRequest request)
    {
        Circuit.RequireWithin(request.Limits);
        var point = new ModelPoint(Circuit.Name, Circuit, new(() => Circuit.ToModel(request.Limits)), Circuit.ModelText)
            .ToPoint(request, Metadata);
        return Summary is null ? point : new SweepPoint(point) { ChecksDistance = false };
    }
}
