namespace DemDecoding.Tiers;

/// <summary>
/// Surprise is how strongly BP believed against the components that had to be chosen. Much of it in one place shows
/// that BP went astray there, and so that RSR may have dropped the right answer.
/// </summary>
internal sealed class Surprises(TieredProblem problem)
{
    private readonly int vicinity = problem.Layers.Buffer / 3;
    private readonly long[] sums = new long[problem.Layers.Count + problem.Layers.Buffer + 1];

    /// <summary>For each layer of a window, the surprise in its vicinity. The next call overwrites them.</summary>
    public ReadOnlySpan<long> Of(ReadOnlySpan<int> chosen, int[] beliefs, Range window)
    {
        var (first, count) = window.GetOffsetAndLength(problem.Layers.Count);
        var changes = sums.AsSpan(0, count + 2 * vicinity + 1);
        changes.Clear();
        foreach (int component in chosen)
        {
            int layer = Math.Clamp(problem.Layers.OfColumn(component) - first, 0, count - 1);
            changes[layer] += Math.Max(beliefs[component], 0);
            changes[layer + 2 * vicinity + 1] -= Math.Max(beliefs[component], 0);
        }

        for (int layer = 1; layer < changes.Length; layer++)
            changes[layer] += changes[layer - 1];
        return changes.Slice(vicinity, count);
    }
}
