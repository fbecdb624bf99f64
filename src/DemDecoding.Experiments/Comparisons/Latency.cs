namespace DemDecoding.Experiments.Comparisons;

/// <summary>The time that a decoder takes for one shot alone, in microseconds.</summary>
internal sealed record Latency(double Median, double Percentile99, double Percentile999, double Maximum)
{
    /// <summary>A percentile is the least time that at least that share of the shots kept within.</summary>
    public static Latency Of(IEnumerable<double> seconds)
    {
        double[] sorted = [.. seconds];
        Array.Sort(sorted);
        return new Latency(At(500), At(990), At(999), At(1000));

        double At(long thousandths) => 1e6 * sorted[(thousandths * sorted.Length - 1) / 1000];
    }

    public Latency Per(double rounds) =>
        new(Median / rounds, Percentile99 / rounds, Percentile999 / rounds, Maximum / rounds);
}
