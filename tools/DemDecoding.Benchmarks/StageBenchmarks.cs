using BenchmarkDotNet.Attributes;
using DemDecoding.Contracts;

namespace DemDecoding.Benchmarks;

/// <summary>What the fast preset spends on a shot, stage by stage, against its first pass alone.</summary>
public class StageBenchmarks
{
    private static readonly Tuning NeverSums = Tuning.Fast with { CloseCall = -1, SumDoubt = 1000 };

    private readonly ShotBatch predictions = new(Workload.Shots, Workload.Model.ObservableCount);
    private readonly double[] gaps = new double[Workload.Shots];
    private readonly Decoder trusting = With(NeverSums with { TrustedSurprise = 1000, TrustedGap = -1000 });
    private readonly Decoder searching = With(NeverSums), whole = With(Tuning.Fast);

    [Benchmark(Baseline = true, OperationsPerInvoke = Workload.Shots)]
    public DecodingStatistics FirstPass() => trusting.DecodeBatch(Workload.Events, predictions, threads: 1);

    [Benchmark(OperationsPerInvoke = Workload.Shots)]
    public DecodingStatistics WithJointPasses() => searching.DecodeBatch(Workload.Events, predictions, threads: 1);

    [Benchmark(OperationsPerInvoke = Workload.Shots)]
    public DecodingStatistics WithSums() => whole.DecodeBatch(Workload.Events, predictions, threads: 1);

    [Benchmark(OperationsPerInvoke = Workload.Shots)]
    public DecodingStatistics WithGaps() => whole.DecodeBatch(Workload.Events, predictions, gaps, threads: 1);

    private static Decoder With(Tuning tuning) => new(Workload.Model, DecoderOptions.Fast with { Tuning = tuning });
}
