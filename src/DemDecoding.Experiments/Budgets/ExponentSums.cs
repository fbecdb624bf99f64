using MathNet.Numerics.Distributions;

namespace DemDecoding.Experiments.Budgets;

/// <summary>The logarithmic derivative of the rate for one source, with its 95% interval.</summary>
internal sealed record Exponent(string Name, double Best, double Low, double High);

/// <summary>
/// Averages the faults of each source over weighted failures. These come in groups that are independent of each other:
/// single shots when sampling, and the repeats of an estimate. The intervals come from the spread between groups.
/// </summary>
internal sealed class ExponentSums(Sensitivity sensitivity)
{
    /// <summary>For each source, and last for all: the sums of count, count squared and count times weight.</summary>
    private readonly (double Plain, double Squares, double Cross)[] sums =
        new (double, double, double)[sensitivity.Names.Length + 1];

    private double weights, squaredWeights;
    private long groups;

    public long Failures { get; private set; }

    public IEnumerable<Exponent> Sources => sensitivity.Names.Select(
        (name, source) => Of(name, source, sensitivity.MeanCounts[source], sensitivity.LargestCounts[source]));

    /// <summary>The slope of the rate as all the noise is scaled together.</summary>
    public Exponent Total => Of("total", sums.Length - 1, sensitivity.MeanCounts.Sum(), largestCount: 1);

    public Group NewGroup() => new(sensitivity);

    /// <param name="group">A finished group.</param>
    /// <param name="failures">The shots or chains that it was made of.</param>
    public void Add(Group group, int failures)
    {
        (double[] counts, double weight) = ([.. group.Counts, group.Counts.Sum()], group.Weight);
        Failures += failures;
        foreach (var (source, count) in counts.Index())
        {
            var (plain, squares, cross) = sums[source];
            sums[source] = (plain + count, squares + count * count, cross + count * weight);
        }

        (weights, squaredWeights, groups) = (weights + weight, squaredWeights + weight * weight, groups + 1);
    }

    /// <summary>
    /// Student's interval for a ratio of sums. Above, it also has room for the few faults that all the failures may
    /// have lacked by chance, so a source that none of them held has an interval too.
    /// </summary>
    private Exponent Of(string name, int source, double meanCount, double largestCount)
    {
        var (plain, squares, cross) = sums[source];
        double mean = plain / weights, best = mean - meanCount, quantile = StudentT.InvCDF(0, 1, groups - 1, 0.975);
        double scatter = Math.Max(squares - 2 * mean * cross + mean * mean * squaredWeights, 0);
        double variance = scatter / (weights * weights) * groups / (groups - 1);
        double reach = quantile * Math.Sqrt(variance), unseen = quantile * quantile * largestCount / Failures;
        return new Exponent(name, best, best - reach, best + double.Hypot(reach, unseen));
    }

    internal sealed class Group(Sensitivity sensitivity)
    {
        /// <summary>For each source, its faults in the failures, times their weights.</summary>
        public double[] Counts { get; } = new double[sensitivity.Names.Length];

        public double Weight { get; private set; }

        public void Add(int[] error, double weight)
        {
            sensitivity.Count(error, weight, Counts);
            Weight += weight;
        }
    }
}
