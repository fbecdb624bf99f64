using System.Text.Json.Nodes;
using DemDecoding.Experiments.Statistics;
using MathNet.Numerics.Distributions;

namespace DemDecoding.Experiments.Tests;

/// <summary>
/// Statistics in which a round flips each observable with probability 0.001 at distance 3, and lambda times less at
/// each distance that is 2 larger. Their counts are the expected ones, or else drawn at random.
/// </summary>
internal static class Decaying
{
    public static List<Tally> Rows(
        int[] distances, double lambda, long shots = 1_000_000_000, Func<int, int[]>? rounds = null,
        int endRounds = 0, int observables = 1, Random? random = null, Action<JsonObject, int>? describe = null) => [..
        from distance in distances
        from count in rounds?.Invoke(distance) ?? [distance]
        let flip = 0.001 / Math.Pow(lambda, (distance - 3) / 2.0)
        let odd = Enumerable.Range(0, count + endRounds).Aggregate(0.0, (odd, _) => odd + flip * (1 - 2 * odd))
        let mean = shots * (1 - Math.Pow(1 - odd, observables))
        select Row(distance, count, observables, describe) with
        {
            Shots = shots,
            Errors = random is null ? (long)Math.Round(mean) : Poisson.Sample(random, mean),
        }];

    private static Tally Row(int distance, int rounds, int observables, Action<JsonObject, int>? describe)
    {
        var metadata = new JsonObject { ["d"] = distance, ["p"] = 0.001, ["r"] = rounds, ["k"] = observables };
        describe?.Invoke(metadata, distance);
        return new Tally("a", metadata.ToJsonString(), new Metadata(metadata));
    }
}
