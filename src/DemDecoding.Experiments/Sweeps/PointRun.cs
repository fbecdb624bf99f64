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
    private readonly SweepPoint point;
    private readonly Action<string> warn;
    private readonly Reloadable<BlockWork> work;
    private readonly long end;
    private long nextToStart, nextToCount, shots;
    private double seconds;
    private bool heardNoise;

    public PointRun(SweepPoint point, TallyTable earlier, SweepOptions options, ulong seed)
    {
        (this.point, warn) = (point, options.Warn);
        Decoders = [.. point.Decoders.Select(decoder => new DecoderRun(Tally.Empty(point, decoder), earlier, options))];
        work = new(() => new BlockWork(point, Decoders, new(point.Source, seed, options.Share.Number), warn));
        IsDone = Decoders.All(decoder => decoder.HasEnough);
        if (IsDone)
            return;

        nextToStart = nextToCount = Decoders.Min(decoder => decoder.Start) / ShotSequence.BlockSize;
        end = (Decoders[0].End - 1) / ShotSequence.BlockSize + 1;
        heardNoise = Decoders.Any(decoder => decoder.Total.Errors > 0);
    }

    public IReadOnlyList<DecoderRun> Decoders { get; }

    public bool IsDone { get; private set; }

    /// <summary>The blocks that have been started and not finished.</summary>
    public int UnderWay { get; private set; }

    public bool HasBlocksLeft => !IsDone && nextToStart < end;

    /// <summary>The blocks that it has had, in this run and in earlier ones, with those under way.</summary>
    public long BlocksStarted => nextToStart;

    public PointState State => new(
        [.. Decoders.Select(decoder => decoder.Total)],
        IsDone,
        Decoders.Any(decoder => decoder.Failure is not null),
        IsDone ? 0 : shots > 0 ? Decoders.Max(decoder => decoder.ShotsLeft) * seconds / shots : null,
        Decoders.Any(decoder => decoder.AwaitsAnError));

    /// <summary>The work for the next block, to be run outside the lock.</summary>
    public Func<CancellationToken, BlockResult> StartBlock()
    {
        long index = nextToStart++;
        UnderWay++;
        return cancellation => work.Value.Run(index, cancellation);
    }

    /// <summary>Lets go of the point's tables. This may wait for Python, so it too is run outside the lock.</summary>
    public void Release()
    {
        work.Release();
        point.Release();
    }

    public void Finish(BlockResult block)
    {
        UnderWay--;
        heardNoise |= !block.IsSilent;
        shots += block.Shots;
        seconds += block.SamplingSeconds + block.DecodingSeconds;
        early[block.Index] = block.Scores;
        while (!IsDone && early.Remove(nextToCount, out var scores))
        {
            nextToCount++;
            foreach (var (decoder, score) in Decoders.Zip(scores))
                decoder.Add(score);
            IsDone = Decoders.All(decoder => decoder.HasEnough);
            if (IsDone && !heardNoise)
                warn(ShotBlock.Silence(point));
        }
    }
}
