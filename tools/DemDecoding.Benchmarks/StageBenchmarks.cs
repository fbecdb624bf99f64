using BenchmarkDotNet.Attributes;
using DemDecoding.Models;
using DemDecoding.Sectors;
using DemDecoding.Tiers;

namespace DemDecoding.Benchmarks;

/// <summary>What the fast preset spends on a shot, against its first tier alone.</summary>
public class StageBenchmarks
{
    private readonly int[][] syndromes = [.. Enumerable.Range(0, Workload.Shots).Select(Workload.Syndrome)];
    private readonly ShotBatch predictions = new(Workload.Shots, Workload.Model.ObservableCount);
    private readonly double[] gaps = new double[Workload.Shots];
    private readonly Decoder decoder = new(Workload.Model);
    private readonly SectorTier sectors;

    public StageBenchmarks()
    {
        var problem = new TieredProblem(new DecodingProblem(Workload.Model), DecoderOptions.Fast);
        var weights = new ShotWeights(problem.Split, problem.Weights);
        sectors = new SectorTier(problem, weights, problem.Options);
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Workload.Shots)]
    public void SectorTier()
    {
        foreach (int[] syndrome in syndromes)
            sectors.Solve(syndrome, leading: true, CancellationToken.None);
    }

    [Benchmark(OperationsPerInvoke = Workload.Shots)]
    public DecodingStatistics BothTiers() => decoder.DecodeBatch(Workload.Events, predictions, threads: 1);

    [Benchmark(OperationsPerInvoke = Workload.Shots)]
    public DecodingStatistics WithGaps() => decoder.DecodeBatch(Workload.Events, predictions, gaps, threads: 1);
}
