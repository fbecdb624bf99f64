using System.Text.Json.Nodes;
using DemDecoding.Experiments.Statistics;
using MathNet.Numerics.Distributions;

namespace DemDecoding.Experiments.Tests;

/// <summary>
/// Statistics with a known threshold, whose curves saturate as real ones do and so are not quadratic.
/// </summary>
internal static class Synthetic
{
    public const double Threshold = 0.0077, Nu = 1.4;

    public static readonly double[] Near = [0.007, 0.0074, 0.0078, 0.0082, 0.0086];

    public static List<Tally> Rows(
        double[] errorRates, long shots = 50_000, int seed = 1, string decoder = "a",
        Action<JsonObject, int>? describe = null)
    {
        var random = new Random(seed);
        return [.. new[] { 5, 7, 9 }.SelectMany(_ => errorRates, (distance, p) =>
        {
            double mean = shots * 0.5 / (1 + 9 * Math.Exp(-120 * (p - Threshold) * Math.Pow(distance, 1 / Nu)));
            var metadata = new JsonObject { ["d"] = distance, ["p"] = p };
            describe?.Invoke(metadata, distance);
            double errors = mean < 100
                ? Poisson.Sample(random, mean)
                : Normal.Sample(random, mean, Math.Sqrt(mean * (1 - mean / shots)));
            return new Tally(decoder, $"{decoder}{seed}{metadata.ToJsonString()}", new Metadata(metadata))
            {
                Shots = shots,
                Errors = (long)Math.Round(errors),
            };
        })];
    }
}
