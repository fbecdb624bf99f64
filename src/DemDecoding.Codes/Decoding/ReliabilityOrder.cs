namespace DemDecoding.Codes;

/// <summary>How the qubits are ranked after belief propagation. The soft reliability of a bit breaks ties.</summary>
public enum ReliabilityOrder
{
    /// <summary>The paper's: for how many iterations the qubit's hard decision has stood.</summary>
    RunLength,

    /// <summary>The entropy of the qubit's four probabilities.</summary>
    Entropy,

    /// <summary>The greatest of the qubit's four probabilities.</summary>
    Max,
}
