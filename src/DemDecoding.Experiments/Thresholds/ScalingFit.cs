using DemDecoding.Experiments.Rates;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace DemDecoding.Experiments.Thresholds;

/// <summary>
/// The finite-size scaling ansatz of Wang, Harrington and Preskill: near the threshold, the logical error rate is
/// A + Bx + Cx^2 with x = (p - threshold) d^(1/nu), whatever the distance d.
/// </summary>
/// <param name="Threshold">The physical error rate at which the curves cross.</param>
/// <param name="Nu">The critical exponent.</param>
/// <param name="Coefficients">A, B and C; there is no C when only two error rates were sampled.</param>
/// <param name="ChiSquared">The sum of the squared residuals, each in units of its standard error.</param>
internal sealed record ScalingFit(double Threshold, double Nu, double[] Coefficients, double ChiSquared)
{
    /// <summary>Distances that lie close together hardly fix the exponent, so it is kept within these bounds.</summary>
    private const double LeastNu = 0.3, MostNu = 10;

    public int ParameterCount => Coefficients.Length + 2;

    public double Rescale(Measurement point) => Rescale(point, Threshold, Nu);

    public double RateAt(double rescaled) => Polynomial.Evaluate(rescaled, Coefficients);

    /// <summary>
    /// Weighted least squares. The simplex moves the threshold and nu; the polynomial is solved exactly.
    /// </summary>
    public static ScalingFit Find(IReadOnlyList<Measurement> points, double threshold, double nu)
    {
        int terms = Math.Min(points.DistinctBy(point => point.P).Count(), 3);
        double[] rates = [.. points.Select(point => point.Rate.Best)];
        double[] weights = [.. points.Select(point => 1 / (point.Sigma * point.Sigma))];
        var best = Likelihood.Least(
            (scale, exponent) => At(scale * threshold, exponent).ChiSquared, start: (1, nu), step: (0.03, 0.2));
        return At(best.X * threshold, best.Y);

        ScalingFit At(double crossing, double exponent)
        {
            exponent = Math.Clamp(exponent, LeastNu, MostNu);
            double[] xs = [.. points.Select(point => Rescale(point, crossing, exponent))];
            double[] coefficients = WeightedPolynomial(xs, rates, weights, terms);
            double chiSquared = 0;
            for (int point = 0; point < xs.Length; point++)
                chiSquared += weights[point] * Math.Pow(Polynomial.Evaluate(xs[point], coefficients) - rates[point], 2);
            return new ScalingFit(crossing, exponent, coefficients, chiSquared);
        }
    }

    /// <summary>
    /// By the normal equations: a bootstrap solves many thousands of these, each with three unknowns.
    /// </summary>
    private static double[] WeightedPolynomial(double[] xs, double[] ys, double[] weights, int terms)
    {
        double[] moments = new double[2 * terms - 1], targets = new double[2 * terms - 1];
        for (int point = 0; point < xs.Length; point++)
        {
            double term = weights[point];
            for (int power = 0; power < moments.Length; power++, term *= xs[point])
                (moments[power], targets[power]) = (moments[power] + term, targets[power] + term * ys[point]);
        }

        var normal = CreateMatrix.Dense(terms, terms, (row, column) => moments[row + column]);
        return normal.LU().Solve(CreateVector.Dense(targets[..terms])).ToArray();
    }

    private static double Rescale(Measurement point, double threshold, double nu) =>
        (point.P - threshold) * Math.Pow(point.Distance, 1 / nu);
}
