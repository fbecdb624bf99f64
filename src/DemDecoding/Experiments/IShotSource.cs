namespace DemDecoding.Experiments;

/// <summary>Draws random shots of one noisy experiment: a circuit, a model, or a code under some noise.</summary>
public interface IShotSource
{
    /// <summary>The bits that a decoder sees in each shot: detectors, or a code's syndrome.</summary>
    int DetectorCount { get; }

    /// <summary>The bits that a decoder must predict in each shot.</summary>
    int ObservableCount { get; }

    /// <summary>
    /// Text that differs whenever the distribution of the shots does, and is the same in every run and culture. It is
    /// hashed into the <c>strong_id</c> of the statistics and never shown, so it may be long.
    /// </summary>
    string Definition { get; }

    /// <summary>
    /// Overwrites two batches of equal length with new shots. The same seed and length give the same shots; other
    /// seeds give independent ones. Several threads call this at once.
    /// </summary>
    void Sample(ulong seed, ShotBatch detectionEvents, ShotBatch observables);
}
