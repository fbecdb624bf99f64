using DemDecoding.Experiments.Sampling;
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
    /// <summary>Why a point's rates cannot be estimated, or null if they can.</summary>
    public static string? Obstacle(SweepPoint point) =>
        point.Model is null ? "An estimate needs a detector error model, which this source of shots does not give."
        : point.PostselectedDetectors.Count > 0 ? "An estimate is over all shots, so it cannot post-select them."
        : null;

    /// <param name="point">An experiment that has no <see cref="Obstacle"/>.</param>
    /// <param name="decoder">One of its decoders.</param>
    /// <param name="options">The budget.</param>
    /// <param name="report">Told of the share of the budget that is gone.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static RateEstimate Of(
        SweepPoint point, IBatchDecoder decoder, EstimateOptions options, Action<double>? report,
        CancellationToken cancellation)
    {
        var (row, faults) = (Tally.Empty(point, decoder), new Faults(point.Model!.Value));
        decoder.Prepare();

        // Points that share a seed must still be independent, or a fit over them would be too sure.
        ulong seed = Hash.Of(Convert.ToUInt64(row.StrongId[..16], 16), options.Seed ?? ShotSequence.FreshSeed());
        var trials = new Trials(faults, decoder, options, seed, cancellation) { Report = report };
        var verdict = new Splitting(faults, trials, seed).Run();
        return new RateEstimate(row.Decoder, row.StrongId, row.Metadata, verdict, trials.Count, trials.Seconds);
    }
}
