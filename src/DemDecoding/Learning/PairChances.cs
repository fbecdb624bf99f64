using System.Runtime.InteropServices;
using DemDecoding.Models;

namespace DemDecoding.Learning;

/// <summary>
/// How often a model fires each detector and each pair, exactly. The mean of (-1)^event is the product of 1 - 2p over
/// the errors that flip it, so the logarithms of those factors add up. Half of minus that logarithm is a hazard.
/// </summary>
internal sealed class PairChances
{
    /// <summary>The least |1 - 2p|, so that a gauge's hazard is finite.</summary>
    private const double Tiny = 1e-12;

    private readonly double[] hazards;
    private readonly bool[] inverted;
    private readonly Dictionary<(int First, int Second), double> shared = [];

    public PairChances(SparseBinaryMatrix checks, ReadOnlySpan<double> priors, int reach)
    {
        (hazards, inverted) = (new double[checks.RowCount], new bool[checks.RowCount]);
        for (int column = 0; column < priors.Length; column++)
        {
            double hazard = HazardOf(priors[column]);
            var detectors = checks.Column(column);
            for (int index = 0; index < detectors.Length; index++)
            {
                int first = detectors[index];
                hazards[first] += hazard;
                inverted[first] ^= priors[column] > 0.5;
                for (int other = index + 1; other < detectors.Length && detectors[other] - first < reach; other++)
                    CollectionsMarshal.GetValueRefOrAddDefault(shared, (first, detectors[other]), out _) += hazard;
            }
        }
    }

    public static double HazardOf(double probability) =>
        -NearZero.LogP1(Math.Max(-2 * MergedModel.Rarity(probability), Tiny - 1)) / 2;

    public static double ChanceOf(double hazard) => -NearZero.ExpM1(-2 * hazard) / 2;

    /// <summary>Pearson's correlation of two events, or 0 if one of them is certain.</summary>
    public static double Correlation(double first, double second, double both) =>
        Spread(first, second) is > 0 and var spread ? (both - first * second) / spread : 0;

    /// <summary>The product of two events' standard deviations.</summary>
    public static double Spread(double first, double second) => Math.Sqrt(first * (1 - first) * second * (1 - second));

    public double Rate(int detector) => Signed(hazards[detector], inverted[detector]);

    public double Correlation(int first, int second) => shared.TryGetValue((first, second), out double hazard)
        ? Correlation(Rate(first), Rate(second), Both(first, second, hazard))
        : 0;

    private static double Signed(double hazard, bool inverted) => inverted ? 1 - ChanceOf(hazard) : ChanceOf(hazard);

    private double Both(int first, int second, double sharedHazard)
    {
        double apart = Math.Max(hazards[first] + hazards[second] - 2 * sharedHazard, 0);
        return (Rate(first) + Rate(second) - Signed(apart, inverted[first] ^ inverted[second])) / 2;
    }
}
