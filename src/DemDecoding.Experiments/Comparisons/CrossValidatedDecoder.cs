using DemDecoding.Experiments.Sampling;

namespace DemDecoding.Experiments.Comparisons;

/// <summary>
/// Decodes the even shots with a model learned from the odd ones, and the odd with one from the even, so that no shot
/// is decoded by a model that has seen it.
/// </summary>
/// <param name="fromEven">A decoder with the model of the even shots.</param>
/// <param name="fromOdd">The same decoder with the other.</param>
internal sealed class CrossValidatedDecoder(IBatchDecoder fromEven, IBatchDecoder fromOdd) : INumberedDecoder
{
    public string Name => $"{fromEven.Name}+learned";

    public string Settings => fromEven.Settings;

    public bool IsExclusive => fromEven.IsExclusive;

    public bool HasGaps => fromEven is IDetailedDecoder { HasGaps: true };

    /// <summary>The events of the even shots or of the odd ones, as a parity of 0 or 1 says.</summary>
    public static IEnumerable<ShotBatch> Half(IEnumerable<ShotBlock> blocks, int parity) =>
        blocks.Select(block => Half(block.DetectionEvents, shot => block.Start + shot, parity).Events);

    public void Prepare()
    {
        fromEven.Prepare();
        fromOdd.Prepare();
    }

    public void Decode(
        ShotBatch detectionEvents, Func<long, long> numberOf, Answers answers, CancellationToken cancellation)
    {
        foreach (var (parity, decoder) in new[] { fromOdd, fromEven }.Index())
        {
            var (events, places) = Half(detectionEvents, numberOf, parity);
            if (places.Length == 0)
                continue;
            var own = Answers.Into(new ShotBatch(places.Length, answers.Predictions.BitsPerShot)) with
            {
                Gaps = new double[answers.Gaps.IsEmpty ? 0 : places.Length],
            };
            try
            {
                own.FillBy(decoder, events, cancellation);
            }
            catch (UnexplainedShotException error)
            {
                throw new UnexplainedShotException(places[error.Shot]);
            }

            foreach (var (shot, place) in places.Index())
            {
                own.Predictions[shot].CopyTo(answers.Predictions[place]);
                answers.Discarded.Span[place] = own.Discarded.Span[shot];
                if (!own.Gaps.IsEmpty)
                    answers.Gaps.Span[place] = own.Gaps.Span[shot];
            }
        }
    }

    private static (ShotBatch Events, int[] Places) Half(ShotBatch events, Func<long, long> numberOf, int parity)
    {
        int[] places = [.. Enumerable.Range(0, events.ShotCount).Where(shot => numberOf(shot) % 2 == parity)];
        var half = new ShotBatch(places.Length, events.BitsPerShot);
        foreach (var (shot, place) in places.Index())
            events[place].CopyTo(half[shot]);
        return (half, places);
    }
}
