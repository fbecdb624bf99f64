using BenchmarkDotNet.Attributes;
using DemDecoding.Codes;
using DemDecoding.Codes.Decoding;
using DemDecoding.Codes.Propagation;
using DemDecoding.Contracts;
using DemDecoding.Decoding;
using DemDecoding.Propagation;

namespace DemDecoding.Benchmarks;

/// <summary>The time of a shot of the [[144,12,12]] code at p = 0.03, on one thread.</summary>
public class CodeBenchmarks
{
    private const int Shots = 1 << 15;

    private CodeDecoder decoder = null!;
    private ShotBatch syndromes = null!, corrections = null!;

    [Params("adosd4", "ambp4")]
    public string Name { get; set; } = "";

    [GlobalSetup]
    public void Setup()
    {
        var family = CodeFamily.Named("bb");
        var code = family.WithQubits(144);
        var noise = PauliNoise.Depolarizing(code.QubitCount, 0.03);
        decoder = new CodeDecoder(code, noise, family.Tune(CodeDecoderOptions.FromName(Name)));
        (syndromes, corrections) = (Sample(code, noise, Shots), new ShotBatch(Shots, 2 * code.QubitCount));
    }

    [Benchmark(OperationsPerInvoke = Shots)]
    public DecodingStatistics Decode() => decoder.DecodeBatch(syndromes, corrections, threads: 1);

    internal static ShotBatch Sample(StabilizerCode code, PauliNoise noise, int shots)
    {
        var source = new CodeShotSource(code, noise);
        var syndromes = new ShotBatch(shots, source.DetectorCount);
        source.Sample(seed: 1, syndromes, new ShotBatch(shots, source.ObservableCount));
        return syndromes;
    }
}

/// <summary>
/// The time to post-process a shot of the distance-11 surface code at p = 0.02 on which MBP4 did not converge. Both
/// decoders start from the same recorded beliefs.
/// </summary>
public class CodePostProcessingBenchmarks
{
    private const int Failures = 1000;

    private readonly List<(int[] Syndrome, Beliefs Beliefs)> failures = [];
    private Osd4 wholeProblem = null!, reduced = null!;

    [GlobalSetup]
    public void Setup()
    {
        var code = CodeFamily.Named("surface").WithDistance(11);
        var noise = PauliNoise.Depolarizing(code.QubitCount, 0.02);
        wholeProblem = new Osd4(code, noise, CodeDecoderOptions.Osd4(2));
        reduced = new Osd4(code, noise, CodeDecoderOptions.Adosd4);
        var propagation = Mbp4.Create(code, noise, CodeDecoderOptions.Adosd4, Decoder.VectorBits);
        var syndromes = CodeBenchmarks.Sample(code, noise, 8 * Failures);
        CodeDecoder.Batches(code, () => new Recorder(propagation, failures))
            .Decode(new Batch(syndromes, new ShotBatch(syndromes.ShotCount, 2 * code.QubitCount)), threads: 1, default);
        failures.RemoveRange(Failures, failures.Count - Failures);
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Failures)]
    public int Osd4Order2() => RepairAll(wholeProblem);

    [Benchmark(OperationsPerInvoke = Failures)]
    public int Adosd4() => RepairAll(reduced);

    private int RepairAll(Osd4 osd)
    {
        int flips = 0;
        DecodingStatistics statistics = default;
        foreach (var (syndrome, beliefs) in failures)
            flips += osd.Repair(syndrome, beliefs, ref statistics, out _, default).Length;
        return flips;
    }

    private sealed class Recorder(IPropagation propagation, List<(int[], Beliefs)> failures) : IPipeline
    {
        public void Decode(IShotBlock block)
        {
            propagation.Start(block);
            while (propagation.Next() is { } beliefs)
            {
                block.Report(beliefs.Shot, [], DecodingStage.Propagation);
                if (beliefs.Converged)
                    continue;
                var copy = new Beliefs(beliefs.Reliabilities.Length);
                copy.Flip(beliefs.HardDecision);
                for (int column = 0; column < beliefs.Reliabilities.Length; column++)
                    copy.Rate(column, beliefs.Reliabilities[column], !beliefs.Unreliable.Contains(column));
                failures.Add(([.. block.Syndrome(beliefs.Shot)], copy));
            }
        }
    }
}
