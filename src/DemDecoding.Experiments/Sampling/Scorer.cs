using DemDecoding.Experiments.Postselection;
using DemDecoding.Shots;

namespace DemDecoding.Experiments.Sampling;

/// <summary>Runs one decoder of a point on blocks of shots, and marks its answers. Threads may share it.</summary>
internal sealed class Scorer(SweepPoint point, IBatchDecoder decoder, bool timesEachShot)
{
    private readonly DetectorFilter filter = new(point.PostselectedDetectors, point.Source.DetectorCount);
    private readonly IDetailedDecoder? detailed = decoder as IDetailedDecoder;
    private volatile string? failure;

    public bool IsExclusive => decoder.IsExclusive;

    public IEnumerable<string> Warnings => detailed?.Warnings ?? [];

    private bool CountsGaps => point.CountsGaps && detailed is { HasGaps: true };

    public void Prepare() => Try(decoder.Prepare);

    public Score Take(ShotBlock block, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var (events, places) = filter.Keep(block.DetectionEvents);
        var answers = Answers.Into(new ShotBatch(places.Length, block.Observables.BitsPerShot)) with
        {
            Gaps = new double[CountsGaps ? places.Length : 0],
            Latencies = new double[timesEachShot ? places.Length : 0],
        };
        var clock = DecodingClock.Start();
        if (places.Length > 0)
            Try(() => Decode(events, answers, shot => block.Start + places[shot], cancellation));
        double seconds = timesEachShot ? answers.Latencies.ToArray().Sum() : clock.Seconds;

        // A decoder that returned early on being cancelled must not be charged with the shots that it skipped.
        cancellation.ThrowIfCancellationRequested();
        return failure is null ? Mark(block, places, answers, seconds) : new Score([], 0) { Failure = failure };
    }

    private void Try(Action work)
    {
        try
        {
            if (failure is null)
                work();
        }
        catch (DecoderFailedException error)
        {
            failure ??= error.Message;
        }
    }

    private void Decode(ShotBatch events, Answers answers, Func<long, long> numberOf, CancellationToken cancellation)
    {
        int start = 0;
        try
        {
            if (!timesEachShot || detailed is { TimesShots: true })
            {
                Call(events, answers);
                return;
            }

            for (; start < events.ShotCount; start++)
            {
                var (shot, answer) = (events.Slice(start, 1), answers.Slice(start, 1));
                var clock = DecodingClock.Start();
                Call(shot, answer);
                answer.Latencies.Span[0] = clock.Seconds;
            }
        }
        catch (UnexplainedShotException error)
        {
            throw new UnexplainedShotException(numberOf(start + error.Shot));
        }

        void Call(ShotBatch shots, Answers room)
        {
            if (decoder is INumberedDecoder numbered)
                numbered.Decode(shots, shot => numberOf(start + shot), room, cancellation);
            else
                room.FillBy(decoder, shots, cancellation);
        }
    }

    private bool MissesPostselected(ShotBatch predictions, int shot, ReadOnlySpan<byte> truth)
    {
        foreach (int observable in point.PostselectedObservables)
        {
            if (predictions[shot, observable] != PackedBits.Get(truth, observable))
                return true;
        }

        return false;
    }

    /// <summary>The answers are for the shots at some places of the block; the others were discarded unseen.</summary>
    private Score Mark(ShotBlock block, int[] places, Answers answers, double seconds)
    {
        var outcomes = new Outcome[block.Count];
        var gaps = CountsGaps ? new GapCounts { Unseen = block.Count - places.Length } : null;
        Dictionary<string, long> masks = [];
        int width = block.Observables.BytesPerShot;
        Span<byte> predictions = answers.Predictions.Bytes.Span, truths = block.Observables.Bytes.Span;
        var discarded = answers.Discarded.Span;
        for (int shot = 0; shot < places.Length; shot++)
        {
            var truth = truths.Slice(places[shot] * width, width);
            bool wrong = !predictions.Slice(shot * width, width).SequenceEqual(truth);
            if (wrong && MissesPostselected(answers.Predictions, shot, truth))
            {
                gaps?.Unseen += 1;
                continue;
            }

            gaps?.Add(answers.Gaps.Span[shot], wrong);
            if (discarded[shot])
                continue;
            outcomes[places[shot]] = wrong ? Outcome.Wrong : Outcome.Right;
            if (wrong && point.CountsObservableErrors)
                MistakeMasks.Count(answers.Predictions.Slice(shot, 1), block.Observables.Slice(places[shot], 1), masks);
        }

        return new Score(outcomes, seconds)
        {
            CustomCounts = [.. gaps?.CustomCounts ?? [], .. masks],
            Latencies = answers.Latencies,
        };
    }
}
