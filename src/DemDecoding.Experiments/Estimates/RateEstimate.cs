using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Estimates;

/// <summary>The estimated logical error rate of one decoder at one point. It is never a count of errors.</summary>
/// <param name="Decoder">The decoder's name.</param>
/// <param name="StrongId">The same as that of a sweep's counts for this decoder and point.</param>
/// <param name="Metadata">What describes the experiment.</param>
/// <param name="Verdict">The rate, or why there is none.</param>
/// <param name="Trials">The errors that were tried, at any noise.</param>
/// <param name="Seconds">The time that it took.</param>
internal sealed record RateEstimate(
    string Decoder, string StrongId, Metadata Metadata, Verdict Verdict, long Trials, double Seconds)
{
    /// <summary>Null in the files of 0.2.0.</summary>
    public Work? Work { get; init; }
}
