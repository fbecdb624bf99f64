using System.Globalization;
using DemDecoding.Experiments.Rates;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using MathNet.Numerics.Statistics;

namespace DemDecoding.Experiments.Thresholds;

/// <summary>The threshold of a series with its 95% interval, or the reason that the data give none.</summary>
internal sealed record ThresholdEstimate(Series Series)
{
    private const int Resamples = 400, FewestErrorRates = 4;

    public ScalingFit? Fit { get; private init; }

    public double? Low { get; private init; }

    public double? High { get; private init; }

    /// <summary>The points near enough to the threshold to have been fitted.</summary>
    public IReadOnlyList<Measurement> Fitted { get; private init; } = [];

    /// <summary>
    /// About 1 when the ansatz describes the points; null when there are no more points than parameters.
    /// </summary>
    public double? ReducedChiSquared { get; private init; }

    /// <summary>Why there is no fit, or what to beware of in it.</summary>
    public string? Note { get; private init; }

    /// <exception cref="InvalidInputException">The readings cannot be sorted into series.</exception>
    public static List<ThresholdEstimate> Of(IEnumerable<Reading> readings, RateUnit unit, Action<string> warn) =>
        new SeriesGrouping("p", "d") { NeedsNumbers = true }.Group(readings, unit, warn).ConvertAll(Of);

    public static ThresholdEstimate Of(Series series)
    {
        var counted = Measurement.In(series);
        var (near, problem) = Crossing.Find(counted);
        if (near is null)
            return new ThresholdEstimate(series) { Note = problem };

        var (fit, points) = FitNear(counted, near.Value);
        if (fit.Threshold < points.Min(point => point.P) || fit.Threshold > points.Max(point => point.P))
        {
            return new ThresholdEstimate(series)
            {
                Note = string.Create(
                    CultureInfo.InvariantCulture,
                    $"The fitted curves do not cross inside the data. Add error rates and shots near {near:G3}."),
            };
        }

        int freedom = points.Count - fit.ParameterCount;
        double? reduced = freedom > 0 ? fit.ChiSquared / freedom : null;
        double widening = Likelihood.Widening(reduced);
        double[] resampled = Bootstrap(points, fit);
        return new ThresholdEstimate(series)
        {
            Fit = fit,
            Low = Math.Max(0, fit.Threshold - widening * Math.Abs(fit.Threshold - resampled.Quantile(0.025))),
            High = fit.Threshold + widening * Math.Abs(resampled.Quantile(0.975) - fit.Threshold),
            Fitted = points,
            ReducedChiSquared = reduced,
            Note = IsPoor(fit, points)
                ? "The scaling form fits poorly. Sample closer to the threshold"
                    + (points.DistinctBy(point => point.Distance).Count() > 2
                        ? ", or leave out the smallest distance."
                        : ", or with larger codes.")
                : null,
        };
    }

    /// <summary>The ansatz holds only near the threshold, so the farthest error rates go until it fits.</summary>
    private static (ScalingFit Fit, List<Measurement> Points) FitNear(IReadOnlyList<Measurement> all, double near)
    {
        const double TypicalNu = 1.3;
        var points = all.ToList();
        while (true)
        {
            var fit = ScalingFit.Find(points, near, TypicalNu);
            var sides = points.Select(point => point.P).Distinct().ToLookup(p => p < near);

            // The last error rate on either side of the crossing stays.
            double farthest = sides.Where(side => side.Count() > 1).SelectMany(side => side)
                .DefaultIfEmpty().MaxBy(p => Math.Abs(Math.Log(p / near)));
            var nearer = points.FindAll(point => point.P != farthest);
            var curves = nearer.GroupBy(point => point.Curve).Where(curve => curve.Count() >= FewestErrorRates - 1);
            if (!IsPoor(fit, points) || curves.Count() < 2 || sides.Sum(side => side.Count()) <= FewestErrorRates)
                return (fit, points);
            points = nearer;
        }
    }

    private static bool IsPoor(ScalingFit fit, List<Measurement> points) =>
        Likelihood.IsPoor(fit.ChiSquared, points.Count - fit.ParameterCount);

    /// <summary>
    /// The thresholds of data sets drawn again from the measured rates. The same data give the same ones.
    /// </summary>
    private static double[] Bootstrap(List<Measurement> points, ScalingFit fit)
    {
        var random = new MersenneTwister(seed: 1, threadSafe: false);
        return [.. Enumerable.Range(0, Resamples).Select(_ =>
            ScalingFit.Find(points.ConvertAll(point => Resample(point, random)), fit.Threshold, fit.Nu).Threshold)];
    }

    /// <summary>Draws a binomial count by halving: the median of n uniform numbers has a beta distribution.</summary>
    private static Measurement Resample(Measurement point, Random random)
    {
        (long shots, long errors, double rate) = (point.Shots, 0, (double)point.Errors / point.Shots);
        while (shots > 0)
        {
            long rank = shots / 2 + 1;
            double median = Beta.Sample(random, rank, shots - rank + 1);
            (shots, errors, rate) = median < rate
                ? (shots - rank, errors + rank, (rate - median) / (1 - median))
                : (rank - 1, errors, rate / median);
        }

        return point.WithErrors(errors);
    }
}
