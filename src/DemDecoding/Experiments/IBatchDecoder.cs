namespace DemDecoding.Experiments;

/// <summary>A decoder that is ready for the shots of one <see cref="IShotSource"/>.</summary>
public interface IBatchDecoder
{
    /// <summary>The name under which its results are listed, such as <c>demdec</c> or <c>pymatching</c>.</summary>
    string Name { get; }

    /// <summary>
    /// A short line with every setting that can change a prediction, the same in any culture and at every point of a
    /// sweep. Statistics taken with different settings are never added up.
    /// </summary>
    string Settings { get; }

    /// <summary>
    /// Whether decoding holds a lock on the whole process, as Python's does. Such decoders take turns, and are not
    /// charged for the time that they wait.
    /// </summary>
    bool IsExclusive => false;

    /// <summary>
    /// The place for costly set-up. It is called before the first shots, and its time is not charged.
    /// </summary>
    void Prepare()
    {
    }

    /// <summary>
    /// Overwrites each shot's predicted observables, working on the calling thread alone. Several threads call this
    /// at once, each with at most a few thousand shots.
    /// </summary>
    void Decode(ShotBatch detectionEvents, ShotBatch predictions, CancellationToken cancellation);
}
