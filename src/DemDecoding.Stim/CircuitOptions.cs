namespace DemDecoding.Stim;

/// <summary>One of Stim's built-in memory experiments.</summary>
/// <param name="Distance">The code's distance.</param>
/// <param name="P">The rate of each of the four kinds of noise, unless it is set apart.</param>
public sealed record CircuitOptions(int Distance, double P)
{
    /// <summary>Stim's name for the code and its basis, such as <c>color_code:memory_xyz</c>.</summary>
    public string Task { get; init; } = "surface_code:rotated_memory_z";

    /// <summary>The rounds of syndrome measurement; null is as many as the distance.</summary>
    public int? Rounds { get; init; }

    /// <summary>Depolarizing noise after each Clifford gate.</summary>
    public double? AfterCliffordDepolarization { get; init; }

    /// <summary>Depolarizing noise on the data qubits before each round.</summary>
    public double? BeforeRoundDataDepolarization { get; init; }

    /// <summary>The chance that a qubit flips just before it is measured.</summary>
    public double? BeforeMeasureFlipProbability { get; init; }

    /// <summary>The chance that a qubit flips just after it is reset.</summary>
    public double? AfterResetFlipProbability { get; init; }

    /// <summary>
    /// Whether to keep only the detectors of the memory's own basis. A colour code has no such choice.
    /// </summary>
    public bool BasisDetectorsOnly { get; init; }
}
