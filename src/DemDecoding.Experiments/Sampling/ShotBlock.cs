namespace DemDecoding.Experiments.Sampling;

/// <summary>Consecutive shots with their true observables.</summary>
/// <param name="Start">The index of the first shot among all shots of the experiment.</param>
/// <param name="DetectionEvents">What a decoder sees.</param>
/// <param name="Observables">What it should predict.</param>
internal sealed record ShotBlock(long Start, ShotBatch DetectionEvents, ShotBatch Observables)
{
    public int Count => DetectionEvents.ShotCount;

    /// <summary>Whether no shot has a detection event or a flipped observable.</summary>
    public bool IsSilent =>
        !DetectionEvents.Bytes.Span.ContainsAnyExcept((byte)0) && !Observables.Bytes.Span.ContainsAnyExcept((byte)0);

    /// <summary>The warning for a point all of whose blocks were silent.</summary>
    public static string Silence(SweepPoint point) =>
        $"No shot of {point.Name} had a detection event or a flipped observable. Does it have any noise?";

    /// <summary>Views of its shots, some at a time.</summary>
    public IEnumerable<ShotBlock> Split(int size)
    {
        for (long start = Start; start < Start + Count; start += size)
            yield return Between(start, start + size);
    }

    /// <summary>A view of those of its shots whose indices are from <paramref name="start"/> up to an end.</summary>
    public ShotBlock Between(long start, long end)
    {
        int first = (int)Math.Clamp(start - Start, 0, Count);
        int count = (int)Math.Clamp(end - Start, first, Count) - first;
        return new ShotBlock(Start + first, DetectionEvents.Slice(first, count), Observables.Slice(first, count));
    }
}
