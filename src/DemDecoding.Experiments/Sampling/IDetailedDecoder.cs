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

    /// <summary>What is odd about its model or settings, once it is prepared.</summary>
    IEnumerable<string> Warnings => [];

    /// <summary>
    /// Tells apart what it reads in a model besides the errors, such as their decomposition or the detectors' rounds.
    /// That changes its answers but not the shots, so <see cref="IShotSource.Definition"/> leaves it out.
    /// </summary>
    string? ModelDigest => null;

    void Decode(ShotBatch detectionEvents, Answers answers, CancellationToken cancellation);
}
