using System.Runtime.CompilerServices;
using DemDecoding.Propagation;

namespace DemDecoding.Reduction;

/// <summary>Mends a reduction that fixed too much, by freeing the likeliest columns at the checks to blame.</summary>
internal sealed class Growth(QuantizedGraph graph)
{
    /// <summary>
    /// How far past the likeliest new column the first round reaches. Each round reaches this much further.
    /// </summary>
    private const int Step = 2 * QuantizedGraph.Bit;

    private readonly Marks seen = new(graph.Priors.Length);
    private readonly BeliefList frontier = new();

    /// <summary>
    /// Appends columns, or returns false if there are none left to add: then nothing explains the shot.
    /// </summary>
    public bool Extend(IntList columns, ReadOnlySpan<int> unmet, in Posteriors posteriors, int round)
    {
        int least = Survey(columns, unmet, posteriors, below: int.MaxValue);
        if (frontier.Count > 0)
            frontier.AppendInOrder(Math.Max(least, posteriors.Cut) + round * Step, columns);
        return frontier.Count > 0;
    }

    /// <summary>
    /// Appends every column at these checks whose ratio is below a limit, and tells whether there was one.
    /// </summary>
    public bool Widen(IntList columns, ReadOnlySpan<int> checks, in Posteriors posteriors, int limit)
    {
        Survey(columns, checks, posteriors, limit);
        frontier.AppendInOrder(limit, columns);
        return frontier.Count > 0;
    }

    /// <summary>Whether one of these checks has no unreliable column at all: the paper's failure of stage 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool AnyIsolated(ReadOnlySpan<int> unmet, in Posteriors posteriors)
    {
        foreach (int check in unmet)
        {
            bool isolated = true;
            foreach (int column in graph.Rows.Column(check))
                isolated &= posteriors[column] >= posteriors.Cut;
            if (isolated)
                return true;
        }

        return false;
    }

    /// <summary>Lists the new columns at some checks in the frontier, and returns the least of their ratios.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Survey(IntList columns, ReadOnlySpan<int> checks, in Posteriors posteriors, int below)
    {
        seen.Clear();
        foreach (int column in columns)
            seen.Add(column);

        frontier.Clear();
        int least = int.MaxValue;
        foreach (int check in checks)
        {
            foreach (int column in graph.Rows.Column(check))
            {
                int ratio = posteriors[column];
                if (ratio >= below || !seen.Add(column))
                    continue;
                least = Math.Min(least, ratio);
                frontier.Add(column, ratio);
            }
        }

        return least;
    }
}
