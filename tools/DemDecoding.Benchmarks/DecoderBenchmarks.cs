using BenchmarkDotNet.Attributes;

namespace DemDecoding.Benchmarks;

/// <summary>Whole batches, for each shot: two threads against one.</summary>
public class DecoderBenchmarks
{
    private readonly ShotBatch predictions = new(Workload.Shots, Workload.Model.ObservableCount);
    private Decoder decoder = null!;

    [Params("fast", "accurate", "paper")]
    public string Preset { get; set; } = "";

    [GlobalSetup]
    public void Setup() => decoder = new Decoder(Workload.Model, DecoderOptions.FromPreset(Preset));

    [Benchmark(Baseline = true, OperationsPerInvoke = Workload.Shots)]
    public DecodingStatistics OneThread() => decoder.DecodeBatch(Workload.Events, predictions, threads: 1);

    [Benchmark(OperationsPerInvoke = Workload.Shots)]
    public DecodingStatistics TwoThreads() => decoder.DecodeBatch(Workload.Events, predictions, threads: 2);
}
