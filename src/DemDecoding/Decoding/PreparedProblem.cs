using DemDecoding.Models;
using DemDecoding.Propagation;
using DemDecoding.Search;

namespace DemDecoding.Decoding;

/// <summary>
/// The tables that the fast and accurate presets derive from a problem. Immutable, and shared between threads.
/// </summary>
internal sealed class PreparedProblem
{
    public PreparedProblem(DecodingProblem problem)
    {
        Checks = problem.Checks;
        Graph = new QuantizedGraph(problem);
        Signatures = LogicalSignatures.Of(problem.Observables);
        Packed = new PackedColumns(problem.Checks, Signatures);
        Weights = new int[problem.Weights.Length];
        for (int column = 0; column < Weights.Length; column++)
            Weights[column] = Math.Max((int)Math.Round(problem.Weights[column] * Correction.Nat), 1);
    }

    public SparseBinaryMatrix Checks { get; }

    public PackedColumns Packed { get; }

    public QuantizedGraph Graph { get; }

    public ulong[] Signatures { get; }

    /// <summary>In units of <see cref="Correction.Nat"/>, and at least 1.</summary>
    public int[] Weights { get; }

    /// <summary>A problem this small is cheap to search whole, and has loops too short for BP to be trusted.</summary>
    public bool IsTiny => Weights.Length <= 64;

    public bool IsLarge => Checks.RowCount > 512;

    /// <summary>
    /// Whether a shot could be as few as two faults of a model with little noise. A mistake on those, however rare
    /// among them, would outnumber all others.
    /// </summary>
    public bool TestsDistance(ReadOnlySpan<int> syndrome) => Graph.Temperature > 1.15 && syndrome.Length <= 8;
}
