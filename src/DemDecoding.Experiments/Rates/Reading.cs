using DemDecoding.Experiments.Estimates;
using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Rates;

/// <summary>A decoder's logical error rate at one point, counted or estimated: a row of a table, fit or plot.</summary>
/// <param name="Decoder">The decoder's name.</param>
/// <param name="StrongId">What tells experiments apart.</param>
/// <param name="Metadata">What describes the experiment.</param>
/// <param name="PerShot">The rate per shot; null if there is none, and the note says why.</param>
internal sealed record Reading(string Decoder, string StrongId, Metadata Metadata, Rate? PerShot)
{
    /// <summary>Stands for the decoder's name wherever a key of the metadata may stand.</summary>
    public const string DecoderKey = "decoder";

    /// <summary>Null for an estimate.</summary>
    public Tally? Counts { get; private init; }

    public string? Note { get; private init; }

    /// <summary>To the unit of <see cref="Rate"/>.</summary>
    public Conversion Conversion { get; private init; } = Conversion.None;

    public Rate? Rate => PerShot is { } rate && Note is null ? Conversion.Apply(rate) : null;

    public static Reading Of(Tally row) =>
        new(row.Decoder, row.StrongId, row.Metadata, Statistics.Rate.Of(row.Errors, row.Kept))
        {
            Counts = row,
            Note = row.Kept > 0 ? null : "It has no shots that were kept.",
        };

    public static Reading Of(RateEstimate estimate) =>
        new(estimate.Decoder, estimate.StrongId, estimate.Metadata, estimate.Verdict.Rate)
        {
            Note = estimate.Verdict.Note,
        };

    public Reading In(RateUnit unit)
    {
        if (Conversion.To(unit, Metadata) is not { } conversion)
            return this with { Note = Note ?? "It has no rounds r above 0, so it has no rate per round." };
        return Note is null && conversion.IsRandom(PerShot!.Value.Best)
            ? this with
            {
                Note = $"It fails as often as {conversion.Observables:F0} random observable(s) would, so it has no "
                    + "rate per round. If it has more observables, state their number (--observables).",
            }
            : this with { Conversion = conversion };
    }

    public string? Text(string key) => key == DecoderKey ? Decoder : Metadata.Text(key);

    /// <summary>
    /// Twice the log-likelihood that is lost by supposing some rate per shot: the square of its distance from the
    /// data, in standard errors. With no errors it is small for any rate under the upper bound, and large above.
    /// </summary>
    public double Deviance(double supposed)
    {
        supposed = Math.Clamp(supposed, 1e-300, 1 - 1e-15);
        var (best, low, high) = PerShot!.Value;
        if (Counts is { Kept: var shots, Errors: var errors })
        {
            double wrong = errors > 0 ? errors * Math.Log(best / supposed) : 0;
            double right = errors < shots ? NearZero.LogP1(-best) - NearZero.LogP1(-supposed) : 0;
            return 2 * (wrong + (shots - errors) * right);
        }

        return low > 0
            ? Likelihood.Limit * Math.Pow(Math.Log(supposed / best) / Math.Max(Math.Log(high / low) / 2, 1e-6), 2)
            : Likelihood.Limit * supposed / high;
    }
}
