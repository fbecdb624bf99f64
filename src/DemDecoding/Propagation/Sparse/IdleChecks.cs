using DemDecoding.Graphs;

namespace DemDecoding.Propagation;

/// <summary>A graph's checks, and what they say while they are idle. Immutable, and shared between threads.</summary>
internal sealed class IdleChecks
{
    /// <param name="graph">The graph.</param>
    /// <param name="priors">The prior of each column, as a <see cref="Weight"/>.</param>
    /// <param name="alpha">What messages are divided by.</param>
    public IdleChecks(Graph graph, int[] priors, double alpha)
    {
        var checks = graph.Checks;
        Rows.LayOut(graph.CheckCount, checks.ColumnStarts, checks.RowIndices, new int[checks.NonzeroCount]);
        (Messages, Sums, Gain) = (new int[graph.CheckCount], new int[priors.Length], (int)(CheckRule.Unity / alpha));
        for (int check = 0; check < graph.CheckCount; check++)
        {
            float odds = 0;
            foreach (int column in graph.Rows.Column(check))
                odds = Weight.OddsOfEither(odds, Weight.ToOdds(priors[column]));
            Messages[check] = Math.Clamp(Weight.OfOdds(odds), 0, CheckRule.LargestMessage);
            foreach (int column in graph.Rows.Column(check))
                Sums[column] += Messages[check] * Gain / CheckRule.Unity;
        }
    }

    public PaddedRows Rows { get; } = new();

    public int EdgeCount => Rows.Columns.Length;

    /// <summary>The factor on a message that enters a belief: 1 / alpha.</summary>
    public int Gain { get; }

    /// <summary>What each check tells a column: how unlikely another is to cancel it.</summary>
    public int[] Messages { get; }

    /// <summary>What those messages add to each column's prior.</summary>
    public int[] Sums { get; }
}
