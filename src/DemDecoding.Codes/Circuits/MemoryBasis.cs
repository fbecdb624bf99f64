namespace DemDecoding.Codes;

/// <summary>The basis in which a memory experiment prepares and measures its qubits.</summary>
public enum MemoryBasis
{
    /// <summary>The observables are the logical Z operators, which X errors flip.</summary>
    Z,

    /// <summary>The observables are the logical X operators, which Z errors flip.</summary>
    X,
}
