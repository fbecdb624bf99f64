using DemDecoding.Experiments.Sampling;
using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Sweeps;

/// <summary>
/// Hands out the blocks of one point, and counts them strictly in order. So the counted shots are always an unbroken
/// stretch of the sequence, and blocks that are quick to decode, which hold fewer errors, are not favoured when the
/// point stops. It is used under the sweep's lock.
/// </summary>
internal sealed class PointRun
{
    private readonly Dictionary<long, Score[]> early = [];
    private readonly long end;
    private long nextToStart, nextToCount, shots;
    private double seconds;

    /// <summary>Null once the point is done, which frees its model and decoders.</summary>
    private Lazy<BlockWork>? work;

    public PointRun(SweepPoint point, TallyTable earlier, SweepOptions options, ulong seed)
    {
        Decoders = [.. point.Decoders.Select(decoder => new DecoderRun(Tally.Empty(point, decoder), earlier, options))];
        if (Decoders.All(decoder => decoder.HasEnough))
            return;

        nextToStart = nextToCount = Decoders.Min(decoder => decoder.Start) / ShotSequence.BlockSize;
        end = (Decoders[0].End - 1) / ShotSequence.BlockSize + 1;
        work = new(() => new BlockWork(point, Decoders, new ShotSequence(point.Source, seed, options.Share.Number)));
    }

    public IReadOnlyList<DecoderRun> Decoders { get; }

    public bool IsDone => work is null;

    public bool HasBlocksLeft => !IsDone && nextToStart < end;

    /// <summary>The blocks that it has had, in this run and in earlier ones, with those under way.</summary>
    public long BlocksStarted => nextToStart;

    public PointState State => new(
        [.. Decoders.Select(decoder => decoder.Total)],
        IsDone,
        IsDone ? 0 : shots > 0 ? Decoders.Max(decoder => decoder.ShotsLeft) * seconds / shots : null,
        Decoders.Any(decoder => decoder.AwaitsAnError));

    /// <summary>The work for the next block, to be run outside the lock.</summary>
    public Func<CancellationToken, BlockResult> StartBlock()
    {
        (var prepared, long index) = (work!, nextToStart++);
        return cancellation => prepared.Value.Run(index, cancellation);
    }

    public void Finish(BlockResult block)
    {
        shots += block.Shots;
        seconds += block.SamplingSeconds + block.DecodingSeconds;
        early[block.Index] = block.Scores;
        while (!IsDone && early.Remove(nextToCount, out var scores))
        {
            nextToCount++;
            foreach (var (decoder, score) in Decoders.Zip(scores))
                decoder.Add(score);
            if (Decoders.All(decoder => decoder.HasEnough))
                work = null;
        }
    }
}
