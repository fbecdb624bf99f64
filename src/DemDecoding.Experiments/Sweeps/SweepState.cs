using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Sweeps;

/// <summary>Where one point of a sweep stands.</summary>
/// <param name="Rows">One for each decoder, with the shots of earlier runs.</param>
/// <param name="IsDone">Whether it has reached a limit, or cannot go on.</param>
/// <param name="HasFailed">Whether a decoder stopped short.</param>
/// <param name="SecondsLeft">The work that it still needs, on one thread; null before its first block.</param>
/// <param name="AwaitsAnError">Whether that is only a lower bound, since it needs errors and has seen none.</param>
internal sealed record PointState(
    IReadOnlyList<Tally> Rows, bool IsDone, bool HasFailed, double? SecondsLeft, bool AwaitsAnError);

/// <summary>Where a sweep stands.</summary>
/// <param name="Points">In the order given.</param>
/// <param name="Shots">The shots that this run has decoded, each counted once.</param>
/// <param name="SamplingSeconds">This run's time in sampling, summed over threads.</param>
/// <param name="DecodingSeconds">Its time in decoding, likewise.</param>
/// <param name="Failures">Why decoders have stopped short at some points.</param>
internal sealed record SweepState(
    IReadOnlyList<PointState> Points,
    long Shots,
    double SamplingSeconds,
    double DecodingSeconds,
    IReadOnlyList<string> Failures)
{
    public IReadOnlyList<Tally> Totals => [.. Points.SelectMany(point => point.Rows)];

    /// <summary>Those at which every decoder has reached a limit.</summary>
    public int PointsDone => Points.Count(point => point is { IsDone: true, HasFailed: false });

    /// <summary>The share of this run's work that is done; NaN until every point has had a block.</summary>
    public double Progress => (SamplingSeconds + DecodingSeconds)
        / (SamplingSeconds + DecodingSeconds + Points.Sum(point => point.SecondsLeft ?? double.NaN));
}
