using BenchmarkDotNet.Attributes;
using DemDecoding.Decoding;
using DemDecoding.Models;
using DemDecoding.Propagation;
using DemDecoding.Search;

namespace DemDecoding.Benchmarks;

/// <summary>
/// RSR and ADOSD with the fast preset's settings, for each shot, against the BP that comes before them.
/// </summary>
public class PostProcessingBenchmarks
{
    private const int Shots = 256;

    private readonly int[][] syndromes = [.. Enumerable.Range(0, Shots).Select(Workload.Syndrome)];
    private readonly QuantizedPropagation propagation;
    private readonly ClusterSolver solver;
    private readonly Verdict verdict = new();

    public PostProcessingBenchmarks()
    {
        var (problem, options) = (new PreparedProblem(new DecodingProblem(Workload.Model)), DecoderOptions.Fast);
        propagation = QuantizedPropagation.Create(problem.Graph, options, Decoder.VectorBits);
        var search = new ClassSearch(problem.Weights, options, (int)(options.Effort.Reach * Correction.Nat));
        solver = new ClusterSolver(problem, new Elimination(problem.Packed), search);
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Shots)]
    public void Propagate() => Decode(postProcess: false);

    [Benchmark(OperationsPerInvoke = Shots)]
    public void PropagateReduceAndSearch() => Decode(postProcess: true);

    private void Decode(bool postProcess)
    {
        for (int first = 0; first < Shots; first += propagation.LaneCount)
        {
            foreach (int[] syndrome in syndromes.AsSpan(first, propagation.LaneCount))
                propagation.Load(syndrome);
            propagation.Run(QuantizedGraph.RatioOf(DecoderOptions.Fast.Theta), default);
            for (int lane = 0; postProcess && lane < propagation.LaneCount; lane++)
                solver.Solve(syndromes[first + lane], propagation.Lane(lane), verdict, out _, default);
        }
    }
}
