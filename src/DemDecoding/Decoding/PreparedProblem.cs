using DemDecoding.Models;
using DemDecoding.Propagation;
using DemDecoding.Search;

namespace DemDecoding.Decoding;

/// <summary>The tables that the fast and accurate presets derive from a problem. Immutable, and shared between threads.</summary>
internal sealed class PreparedProblem
{
    /// <summary>The integer weight of a likelihood ratio of e.</summary>
    public const int Nat = 1024;

    public PreparedProblem(DecodingProblem problem)
    {
        Checks = problem.Checks;
        Graph = new QuantizedGraph(problem);
        Signatures = LogicalSignatures.Of(problem.Observables);
        Weights = new int[problem.Weights.Length];
        for (int column = 0; column < Weights.Length; column++)
            Weights[column] = Math.Max((int)Math.Round(problem.Weights[column] * Nat), 1);
    }

    public SparseBinaryMatrix Checks { get; }

    public QuantizedGraph Graph { get; }

    public ulong[] Signatures { get; }

    public int[] Weights { get; }
}
