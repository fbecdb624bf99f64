namespace DemDecoding.Models;

/// <summary>
/// A model as it was written, with its loops rolled up. Each error is stored once, with the detectors that it has the
/// first time it runs. An error's number is its place in flattened order. Immutable.
/// </summary>
internal sealed class RolledModel(int detectorCount, int observableCount, ErrorList stored)
{
    public int DetectorCount => detectorCount;

    public int ObservableCount => observableCount;

    public ErrorList Stored => stored;

    /// <summary>The loops that hold errors, in the order in which they end.</summary>
    public IReadOnlyList<Loop> Loops { get; init; } = [];

    public IReadOnlyList<Stretch> Stretches { get; init; } = [new(0, stored.Count, 0, null)];

    public DetectorCoordinates Coordinates { get; init; } = new();

    /// <summary>The errors after unrolling.</summary>
    public int ErrorCount { get; init; } = stored.Count;

    /// <summary>Their targets.</summary>
    public long TargetCount { get; init; } = stored.TargetCount;

    public ModelLimits Limits { get; init; } = ModelLimits.Default.Times(int.MaxValue);

    /// <summary>The number of a stored error's first pass.</summary>
    public int NumberOf(int error) => error + Stretches.First(stretch => error < stretch.End).Skipped;

    /// <summary>Every error in flattened order.</summary>
    /// <exception cref="InvalidInputException">They are past the limits.</exception>
    public ErrorList Unroll()
    {
        if (Loops.Count == 0)
            return stored;

        Limits.RequireRoom("The unrolled model", ErrorCount, TargetCount);
        var unrolled = new ErrorList(ErrorCount, (int)TargetCount);
        int next = 0;
        foreach (var loop in Loops)
        {
            CopyUpTo(loop.End);

            // Inner loops close first, so the last errors copied are this loop's whole first pass.
            for (long left = loop.Length * (loop.Passes - 1); left > 0; left--)
            {
                int previous = unrolled.Count - loop.Length;
                unrolled.Add(unrolled.Probability(previous), unrolled.Targets(previous), loop.Stride);
            }
        }

        CopyUpTo(stored.Count);
        return unrolled;

        void CopyUpTo(int end)
        {
            for (; next < end; next++)
                unrolled.Add(stored.Probability(next), stored.Targets(next));
        }
    }
}
