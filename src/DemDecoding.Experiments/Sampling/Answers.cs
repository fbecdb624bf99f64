namespace DemDecoding.Experiments.Sampling;

/// <summary>Room for all that a decoder can say about some shots.</summary>
/// <param name="Predictions">The observables that it takes to have flipped.</param>
/// <param name="Discarded">The shots that it gives up; all false to begin with.</param>
/// <param name="Gaps">Each shot's gap; empty unless wanted.</param>
/// <param name="Latencies">The seconds that each shot takes when it is decoded alone; empty unless wanted.</param>
internal sealed record Answers(
    ShotBatch Predictions, Memory<bool> Discarded, Memory<double> Gaps = default, Memory<double> Latencies = default)
{
    public static Answers Into(ShotBatch predictions) => new(predictions, new bool[predictions.ShotCount]);

    /// <summary>Has a decoder give as much of this as it can.</summary>
    public void FillBy(IBatchDecoder decoder, ShotBatch detectionEvents, CancellationToken cancellation)
    {
        if (decoder is IDetailedDecoder detailed)
            detailed.Decode(detectionEvents, this, cancellation);
        else
            decoder.Decode(detectionEvents, Predictions, cancellation);
    }

    public Answers Slice(int start, int count) => new(
        Predictions.Slice(start, count),
        Discarded.Slice(start, count),
        Gaps.IsEmpty ? default : Gaps.Slice(start, count),
        Latencies.IsEmpty ? default : Latencies.Slice(start, count));
}
