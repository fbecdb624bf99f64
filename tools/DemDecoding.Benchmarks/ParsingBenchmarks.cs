using BenchmarkDotNet.Attributes;

namespace DemDecoding.Benchmarks;

/// <summary>Loading a model, against merely reading its lines.</summary>
public class ParsingBenchmarks
{
    private readonly string path = Workload.ModelPath;

    [Benchmark(Baseline = true)]
    public int ReadLines() => File.ReadLines(path).Count();

    [Benchmark]
    public DetectorErrorModel Load() => DetectorErrorModel.Load(path);
}
