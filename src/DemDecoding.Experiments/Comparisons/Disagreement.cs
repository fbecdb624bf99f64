using MathNet.Numerics.Distributions;

namespace DemDecoding.Experiments.Comparisons;

/// <summary>The shots on which one of two decoders was wrong and the other right. Neither discarded them.</summary>
internal sealed record Disagreement(string First, string Second, long OnlyFirstWrong, long OnlySecondWrong)
{
    /// <summary>
    /// McNemar's exact test, two-sided: the chance of a split at least this uneven, if such a shot is equally likely
    /// to go against either decoder.
    /// </summary>
    public double PValue
    {
        get
        {
            long total = OnlyFirstWrong + OnlySecondWrong, fewer = Math.Min(OnlyFirstWrong, OnlySecondWrong);

            // The lower tail of the binomial distribution is a value of the beta distribution's.
            return total == 0 ? 1 : Math.Min(1, 2 * Beta.CDF(total - fewer, fewer + 1, 0.5));
        }
    }
}
