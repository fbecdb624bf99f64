using DemDecoding.Models;

namespace DemDecoding.Propagation;

/// <summary>
/// At low noise BP is so sure of itself that the reduction drops columns that the right answer needs, and the code
/// loses distance. So BP sees the model as if it were noisier; the search still ranks by the true weights.
/// </summary>
internal static class Tempering
{
    private const double LeastErrorsPerCheck = 0.08;
    private const double Hottest = 8;
    private const int BucketsPerNat = 8;

    /// <summary>What to divide the weights by, at least 1, for the checks to expect enough errors on average.</summary>
    public static double Temperature(DecodingProblem problem)
    {
        var edges = new int[64 * BucketsPerNat];
        for (int column = 0; column < problem.Weights.Length; column++)
        {
            int bucket = Math.Min((int)(problem.Weights[column] * BucketsPerNat), edges.Length - 1);
            edges[bucket] += problem.Checks.Column(column).Length;
        }

        double temperature = 1;
        while (temperature < Hottest && Errors(edges, temperature) < LeastErrorsPerCheck * problem.Checks.RowCount)
            temperature *= 1.02;
        return temperature;
    }

    private static double Errors(int[] edges, double temperature)
    {
        double sum = 0, odds = 1, step = Math.Exp(-1 / temperature / BucketsPerNat);
        foreach (int count in edges)
            (sum, odds) = (sum + count * odds, odds * step);
        return sum;
    }
}
