using MathNet.Numerics.Distributions;

namespace DemDecoding.Experiments.Statistics;

/// <summary>A measured probability with its 95% interval.</summary>
internal readonly record struct Rate(double Best, double Low, double High)
{
    private static readonly double Z = Normal.InvCDF(0, 1, 0.975);

    /// <summary>Wilson's score interval, which stays sound with few errors or none.</summary>
    public static Rate Of(long errors, long shots)
    {
        if (shots == 0)
            return new Rate(double.NaN, 0, 1);
        double centre = errors + Z * Z / 2, scale = shots + Z * Z;
        double reach = Z * Math.Sqrt((double)errors * (shots - errors) / shots + Z * Z / 4);
        return new Rate(
            (double)errors / shots,
            errors == 0 ? 0 : (centre - reach) / scale,
            errors == shots ? 1 : (centre + reach) / scale);
    }

    /// <summary>
    /// The rate at which equal, independent rounds must each flip an observable, for a shot to end with any of its
    /// observables wrong at this rate.
    /// </summary>
    public Rate PerRound(double rounds, double observables)
    {
        return rounds == 1 ? this : new Rate(Convert(Best), Convert(Low), Convert(High));

        double Convert(double perShot)
        {
            // An observable that is wrong half the time is random, and no more rounds can make it worse.
            double each = Math.Min(Compound(perShot, 1 / observables), 0.5);
            return Compound(Compound(2 * each, 1 / rounds) / 2, observables);
        }
    }

    /// <summary>1 - (1 - p)^n, exact for tiny p too.</summary>
    private static double Compound(double p, double n) => p < 1e-9 ? p * n : 1 - Math.Pow(1 - p, n);
}
