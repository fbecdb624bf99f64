using DemDecoding.Models;

namespace DemDecoding.Gauges;

/// <summary>
/// Takes the gauges, the columns of probability 1/2, out of a problem. They cost nothing, and BP can pass no message
/// through them. Each is used up in clearing one check, which leaves the products of checks that no gauge flips.
/// Immutable, and shared between threads.
/// </summary>
internal sealed class GaugeFixing
{
    /// <summary>For each check, the gauges whose sum has it as its lowest check; empty for most.</summary>
    private readonly int[][] clearing;

    public GaugeFixing(DecodingProblem problem)
    {
        (Source, clearing) = (problem, new int[problem.Checks.RowCount][]);
        Array.Fill(clearing, []);
        var sum = new GaugeSum(this);
        for (int column = 0; column < problem.Weights.Length; column++)
        {
            if (problem.Weights[column] == 0 && sum.Clear([], [column]) is [int lowest, ..])
                clearing[lowest] = sum.Columns.ToArray();
        }

        IntLists checks = new(), observables = new();
        var flipped = new ParitySet(problem.Observables.RowCount);
        for (int column = 0; column < problem.Weights.Length; column++)
        {
            checks.Add(sum.Clear([], [column]));
            observables.Add(flipped.SumOf(problem.Observables, sum.Columns));
            observables[column].Sort();
        }

        Fixed = new DecodingProblem(DetectorErrorModel.FromMatrices(
            checks.ToMatrix(clearing.Length), observables.ToMatrix(problem.Observables.RowCount), problem.Priors))
        {
            OpenEnd = problem.OpenEnd,
        };
    }

    public DecodingProblem Source { get; }

    /// <summary>The problem without gauges. Its checks keep their numbers, and its equal columns are merged.</summary>
    public DecodingProblem Fixed { get; }

    public static bool IsNeeded(DecodingProblem problem) => problem.Weights.Contains(0);

    public ReadOnlySpan<int> Clearing(int check) => clearing[check];

    /// <summary>The likeliest of the source's columns that became one of the fixed problem.</summary>
    public int SourceColumn(int column) => Fixed.Model.Representatives[Fixed.MechanismOf[column]];
}
