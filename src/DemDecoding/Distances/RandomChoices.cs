using DemDecoding.Models;

namespace DemDecoding.Distances;

/// <summary>The choices that the random searches make.</summary>
internal static class RandomChoices
{
    public static int NextIndex(this SeededRandom random, int count) => (int)(random.NextDouble() * count);

    public static T[] Shuffled<T>(this SeededRandom random, IEnumerable<T> items) =>
        [.. items.OrderBy(_ => random.NextUInt64())];
}
