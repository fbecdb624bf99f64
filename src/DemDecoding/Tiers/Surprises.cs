using System.Runtime.CompilerServices;

namespace DemDecoding.Tiers;

/// <summary>
/// How strongly BP believed against the columns that had to be chosen, summed for each of the <see cref="Levels"/>.
/// Much surprise shows that BP went astray, and so that the reduction may have dropped the right answer.
/// </summary>
internal sealed class Surprises(int levelCount)
{
    /// <summary>With an empty margin at each end.</summary>
    private readonly long[] sums = new long[levelCount + 2 * Effort.Vicinity];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Total(ReadOnlySpan<int> chosen, int[] beliefs)
    {
        long sum = 0;
        foreach (int column in chosen)
            sum += Of(beliefs[column]);
        return sum;
    }

    public void Clear() => Array.Clear(sums);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int level, int belief) => sums[level + Effort.Vicinity] += Of(belief);

    /// <summary>The sum over a level and its vicinity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Around(int level)
    {
        long sum = 0;
        foreach (long term in sums.AsSpan(level, 2 * Effort.Vicinity + 1))
            sum += term;
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Of(int belief) => belief & ~(belief >> 31);
}
