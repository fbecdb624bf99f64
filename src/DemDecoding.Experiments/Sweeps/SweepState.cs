using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Sweeps;

/// <summary>Where a sweep stands.</summary>
/// <param name="Totals">A row for each decoder at each point, with the shots of earlier runs.</param>
/// <param name="Points">The number of points.</param>
/// <param name="PointsDone">The points that have reached a limit.</param>
/// <param name="Progress">The mean, over points, of how near they are to a limit: from 0 to 1.</param>
/// <param name="Shots">The shots that this run has decoded, each counted once.</param>
/// <param name="SamplingSeconds">This run's time in sampling, summed over threads.</param>
/// <param name="DecodingSeconds">Its time in decoding, likewise.</param>
internal sealed record SweepState(
    IReadOnlyList<Tally> Totals,
    int Points,
    int PointsDone,
    double Progress,
    long Shots,
    double SamplingSeconds,
    double DecodingSeconds);
