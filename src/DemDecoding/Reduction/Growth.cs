using System.Runtime.CompilerServices;
using DemDecoding.Propagation;

namespace DemDecoding.Reduction;

/// <summary>Mends a reduction that has left some checks unmet, by freeing the likeliest columns at those checks.</summary>
internal sealed class Growth(QuantizedGraph graph)
{
    /// <summary>How far past the likeliest new column the first round reaches. Each round reaches this much further.</summary>
    private const int Step = 2 * QuantizedGraph.Bit;

    private readonly Marks seen = new(graph.Priors.Length);
    private readonly BeliefList frontier = new();

    /// <summary>Appends columns, or returns false if there are none left to add: then nothing explains the shot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Extend(IntList columns, ReadOnlySpan<int> unmet, in Posteriors posteriors, int round)
    {
        seen.Clear();
        foreach (int column in columns)
            seen.Add(column);

        frontier.Clear();
        int least = int.MaxValue;
        foreach (int check in unmet)
        {
            foreach (int column in graph.Rows.Column(check))
            {
                if (!seen.Add(column))
                    continue;
                least = Math.Min(least, posteriors[column]);
                frontier.Add(column, posteriors[column]);
            }
        }

        if (frontier.Count == 0)
            return false;
        frontier.AppendInOrder(Math.Max(least, posteriors.Cut) + round * Step, columns);
        return true;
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
}
