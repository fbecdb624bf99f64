namespace DemDecoding.Experiments.Sampling;

/// <summary>A decoder that has more to say than its predictions.</summary>
internal interface IDetailedDecoder : IBatchDecoder
{
    /// <summary>Whether it fills <see cref="Answers.Gaps"/>.</summary>
    bool HasGaps => false;

    /// <summary>
    /// Whether it fills <see cref="Answers.Latencies"/> itself, so as not to be charged for the way into Python.
    /// </summary>
    bool TimesShots => false;

    void Decode(ShotBatch detectionEvents, Answers answers, CancellationToken cancellation);
}
