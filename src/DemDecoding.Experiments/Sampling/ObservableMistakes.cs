using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Sampling;

/// <summary>
/// Counts each pattern of wrong observables as sinter does: <c>obs_mistake_mask=_E_</c> is L1 alone of three.
/// </summary>
internal sealed class ObservableMistakes(int observableCount)
{
    private const string Prefix = "obs_mistake_mask=";

    private readonly Dictionary<string, long> counts = [];

    public IEnumerable<KeyValuePair<string, long>> CustomCounts => counts;

    /// <summary>The shots of a row in which each observable was wrong; empty if it has no such count.</summary>
    public static long[] ByObservable(Tally row)
    {
        var masks = row.CustomCounts.Where(count => count.Key.StartsWith(Prefix, StringComparison.Ordinal)).ToList();
        int observables = masks.Select(mask => mask.Key.Length - Prefix.Length).DefaultIfEmpty().Max();
        return [.. Enumerable.Range(Prefix.Length, observables).Select(place =>
            masks.Where(mask => mask.Key.ElementAtOrDefault(place) == 'E').Sum(mask => mask.Value))];
    }

    public void Add(ReadOnlySpan<byte> prediction, ReadOnlySpan<byte> truth)
    {
        var mask = new char[observableCount];
        for (int bit = 0; bit < mask.Length; bit++)
            mask[bit] = ((prediction[bit >> 3] ^ truth[bit >> 3]) >> (bit & 7) & 1) != 0 ? 'E' : '_';
        string key = string.Concat(Prefix, mask);
        counts[key] = counts.GetValueOrDefault(key) + 1;
    }
}
