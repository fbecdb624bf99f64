namespace DemDecoding.Experiments;

/// <summary>A source whose shots come from a circuit.</summary>
internal interface ICircuitSource : IShotSource
{
    /// <summary>The qubits that its gates act on.</summary>
    int QubitCount { get; }
}
