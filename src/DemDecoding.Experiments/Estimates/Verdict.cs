using System.Globalization;
using DemDecoding.Experiments.Statistics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace DemDecoding.Experiments.Estimates;

/// <summary>What an estimate came to: a rate that can be trusted, or the reason that there is none.</summary>
/// <param name="Rate">The rate per shot with its 95% interval.</param>
/// <param name="Method">Whether it took splitting, or the model's own noise could be sampled.</param>
/// <param name="Note">Why there is no rate.</param>
internal sealed record Verdict(Rate? Rate, string Method, string? Note = null)
{
    public const string BySplitting = "splitting", BySampling = "sampling";

    /// <summary>
    /// Repeats disagree when their logarithms have a larger standard deviation than this, in nats, or when fewer than
    /// a third of them carry the mean. It then hangs on rare large values, and larger ones were likely missed.
    /// </summary>
    private const double WidestSpread = 1.25, FewestRepeats = Splitting.Repeats / 3.0;

    /// <summary>
    /// Repeats are skewed, so their mean is more often too low than too high, and its interval reaches this much
    /// farther up. That keeps the coverage of log-normal repeats near 95%, well into the spread that is allowed.
    /// </summary>
    private const double UpwardReach = 1.5;

    /// <summary>Chains that mix leave more unrelated failures than there are repeats.</summary>
    private const double FewestFamilies = Splitting.Repeats;

    public static Verdict None(string note) => new(null, BySplitting, note);

    public static Verdict Of(IReadOnlyList<Repeat> repeats)
    {
        double[] rates = [.. repeats.Select(repeat => repeat.Rate)];
        double families = Repeat.Effective(repeats.SelectMany(repeat => repeat.Chains)
            .GroupBy(chain => chain.Family, chain => chain.Share).Select(Enumerable.Sum));
        double spread = rates.Select(rate => Math.Log(rate)).StandardDeviation();
        if (spread is not <= WidestSpread || Repeat.Effective(rates) < FewestRepeats)
        {
            return None(string.Create(
                CultureInfo.InvariantCulture,
                $"The {rates.Length} repeats disagree: they range from {rates.Min():0.0e-0} to {rates.Max():0.0e-0}, "
                + $"and the rate may lie above them all. Allow more time."));
        }

        return families >= FewestFamilies
            ? new Verdict(Mean(rates), BySplitting)
            : None($"The chains did not mix: all rests on about {(int)families} unrelated failures. Allow more time.");
    }

    /// <summary>The mean with Student's interval, taken on its logarithm.</summary>
    private static Rate Mean(double[] rates)
    {
        double mean = rates.Average();
        double error = rates.Select(rate => rate / mean).StandardDeviation() / Math.Sqrt(rates.Length);
        double reach = StudentT.InvCDF(0, 1, rates.Length - 1, 0.975) * error;
        return new Rate(Shifted(0), Shifted(-reach), Shifted(UpwardReach * reach));

        double Shifted(double nats) => Math.Min(mean * Math.Exp(nats), 1);
    }
}
