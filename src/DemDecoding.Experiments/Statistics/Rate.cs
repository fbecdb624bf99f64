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
}
