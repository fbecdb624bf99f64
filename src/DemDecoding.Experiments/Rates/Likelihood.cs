using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;
using MathNet.Numerics.RootFinding;

namespace DemDecoding.Experiments.Rates;

/// <summary>What fits do with a deviance or a chi-squared: minimize it, find its 95% limits, and judge it.</summary>
internal static class Likelihood
{
    /// <summary>How far it rises above its least at the ends of a 95% interval.</summary>
    public static readonly double Limit = ChiSquared.InvCDF(1, 0.95);

    /// <summary>Whether a true model would leave such residuals less than one time in a hundred.</summary>
    public static bool IsPoor(double deviance, int freedom) =>
        freedom > 0 && ChiSquared.CDF(freedom, Math.Max(deviance, 0)) > 0.99;

    /// <summary>Residuals beyond chance show an error that the counts cannot see, so they widen intervals.</summary>
    public static double Widening(double? reduced) => Math.Sqrt(Math.Max(reduced ?? 1, 1));

    /// <summary>Where it is least in a plane, by a simplex whose first steps are given.</summary>
    public static (double X, double Y) Least(
        Func<double, double, double> deviance, (double X, double Y) start, (double X, double Y) step)
    {
        var (best, least) = (start, double.MaxValue);
        var objective = ObjectiveFunction.Value(guess =>
        {
            double value = deviance(guess[0], guess[1]);
            if (value < least)
                (best, least) = ((guess[0], guess[1]), value);
            return double.IsFinite(value) ? 1 + value : double.MaxValue;
        });
        try
        {
            NelderMeadSimplex.Minimum(
                objective, CreateVector.Dense([start.X, start.Y]), CreateVector.Dense([step.X, step.Y]), 1e-7, 400);
        }
        catch (MaximumIterationsException)
        {
            // The simplex is creeping along a flat valley, where the best point so far is as good as any.
        }

        return best;
    }

    /// <summary>Where it is least from 0 to a bound, by golden sections. That may be at either end.</summary>
    public static double Least(Func<double, double> deviance, double bound)
    {
        const double Section = 0.381966011250105;
        (double near, double far, double inner) = (0, bound, Section * bound);
        for (double least = deviance(inner); Math.Abs(far - near) > 1e-8 * bound;)
        {
            double probe = inner + Section * (far - inner), value = deviance(probe);
            if (value < least)
                (near, inner, least) = (inner, probe, value);
            else
                (far, near) = (near, probe);
        }

        return inner;
    }

    /// <summary>How far from the best fit, up to a bound, it has risen by the <see cref="Limit"/>.</summary>
    public static double Reach(Func<double, double> rise, double guess, double bound)
    {
        double outside = Math.Min(guess, bound);
        for (; rise(outside) < Limit; outside = Math.Min(2 * outside, bound))
        {
            if (outside == bound)
                return bound;
        }

        return Brent.TryFindRoot(share => rise(share * outside) - Limit, 0, 1, 1e-5, 100, out double root)
            ? root * outside
            : outside;
    }
}
