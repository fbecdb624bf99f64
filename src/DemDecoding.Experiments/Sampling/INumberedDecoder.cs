namespace DemDecoding.Experiments.Sampling;

/// <summary>A decoder of recorded shots, whose answer depends on a shot's place among them.</summary>
internal interface INumberedDecoder : IDetailedDecoder
{
    /// <summary>Decodes shots, given the number of each in the whole experiment.</summary>
    void Decode(ShotBatch detectionEvents, Func<long, long> numberOf, Answers answers, CancellationToken cancellation);

    void IDetailedDecoder.Decode(ShotBatch detectionEvents, Answers answers, CancellationToken cancellation) =>
        Decode(detectionEvents, shot => shot, answers, cancellation);

    void IBatchDecoder.Decode(ShotBatch detectionEvents, ShotBatch predictions, CancellationToken cancellation) =>
        Decode(detectionEvents, Answers.Into(predictions), cancellation);
}
