using System.Buffers;
using System.Diagnostics;
using DemDecoding.Experiments.Sampling;

namespace DemDecoding.Experiments.Sweeps;

/// <summary>The scores of a point's decoders on one block.</summary>
internal sealed record BlockResult(long Index, Score[] Scores, double SamplingSeconds, bool IsSilent = false)
{
    public int Shots => Scores.Max(score => score.Shots);

    public double DecodingSeconds => Scores.Sum(score => score.Seconds);
}

/// <summary>Samples and decodes the blocks of one point. Several threads run it at once.</summary>
internal sealed class BlockWork(
    SweepPoint point, IReadOnlyList<DecoderRun> runs, ShotSequence shots, Action<string> warn)
{
    private readonly Lineup lineup = new(point, warn);

    public BlockResult Run(long index, CancellationToken cancellation)
    {
        // New arrays of this size would each bring a full garbage collection nearer, and stop every thread.
        byte[] room = ArrayPool<byte>.Shared.Rent(shots.EventBytes);
        long started = Stopwatch.GetTimestamp();
        var block = shots.Block(index, room);
        double sampling = Stopwatch.GetElapsedTime(started).TotalSeconds;
        var scores = lineup.Take(decoder => block.Between(runs[decoder].Start, runs[decoder].End), cancellation);
        var result = new BlockResult(index, scores, sampling, block.IsSilent);
        ArrayPool<byte>.Shared.Return(room);
        return result;
    }
}
