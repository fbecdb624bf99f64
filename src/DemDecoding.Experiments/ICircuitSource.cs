namespace DemDecoding.Experiments;

/// <summary>A source whose shots come from a circuit.</summary>
internal interface ICircuitSource : IShotSource
{
    /// <summary>The qubits that its gates act on.</summary>
    int QubitCount { get; }

    /// <summary>A warning for work that draws errors from the model, if that is only an approximation.</summary>
    string? ModelCaveat { get; }

    DetectorErrorModel ToModel();
}
