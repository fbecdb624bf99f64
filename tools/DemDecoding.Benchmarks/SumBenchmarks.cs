using BenchmarkDotNet.Attributes;
using DemDecoding.Contracts;
using DemDecoding.Graphs;
using DemDecoding.Models;
using DemDecoding.Sectors;
using DemDecoding.Summation;

namespace DemDecoding.Benchmarks;

/// <summary>
/// One sum over a whole shot, by the width of its beam. With a width of 1, nearly all is its planning.
/// </summary>
public class SumBenchmarks
{
    private readonly ClassSum sum;
    private readonly Solution known;
    private readonly int[] columns;

    public SumBenchmarks()
    {
        var problem = new DecodingProblem(Workload.Model);
        var graph = new Graph(problem.Checks, LogicalSignatures.Of(problem.Observables));
        (sum, columns) = (new ClassSum(graph, Tuning.Accurate), [.. Enumerable.Range(0, graph.ColumnCount)]);
        known = new Solution(graph, Array.ConvertAll(problem.Weights, ShotWeights.Of));
        var random = new Random(1);
        known.Correction.Toggle([.. columns.Where(column => random.NextDouble() < problem.Priors[column])]);
    }

    [Params(1, 16, 128, 1024)]
    public int Width { get; set; }

    [Benchmark]
    public int Sum()
    {
        var budget = Budget.Unlimited();
        var size = new BeamSize(Width, Weight.OfNats(Tuning.Accurate.BeamDepth));
        return sum.Run(known, known.Correction.Span, columns, size, new SumScope([]), ref budget).Chain.MoveCount;
    }
}
