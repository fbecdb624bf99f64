using System.Diagnostics;
using DemDecoding.Experiments.Sampling;

namespace DemDecoding.Experiments.Sweeps;

/// <summary>The scores of a point's decoders on one block.</summary>
internal sealed record BlockResult(long Index, Score[] Scores, double SamplingSeconds);

/// <summary>Samples and decodes the blocks of one point. Several threads run it at once.</summary>
internal sealed class BlockWork
{
    private readonly IReadOnlyList<IBatchDecoder> decoders;
    private readonly IReadOnlyList<DecoderRun> runs;
    private readonly ShotSequence shots;

    public BlockWork(SweepPoint point, IReadOnlyList<DecoderRun> runs, ShotSequence shots)
    {
        (decoders, this.runs, this.shots) = (point.Decoders, runs, shots);
        foreach (var decoder in decoders)
            decoder.Prepare();
    }

    public BlockResult Run(long index, CancellationToken cancellation)
    {
        long started = Stopwatch.GetTimestamp();
        var block = shots.Block(index);
        double sampling = Stopwatch.GetElapsedTime(started).TotalSeconds;
        var scores = Score.Take(
            decoders, decoder => block.Between(runs[decoder].Start, runs[decoder].End), cancellation);
        return new BlockResult(index, scores, sampling);
    }
}
