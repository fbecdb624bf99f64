using System.Runtime.CompilerServices;
using DemDecoding.Search;

namespace DemDecoding.Tiers;

/// <summary>
/// Settles close calls by summed probability (delta-ADD). A correction stands for all those of its class that swap one
/// or two of its columns for two others. Swaps of the same column exclude one another, so their odds add up; swaps of
/// different columns are taken as independent. Only the columns in which two classes differ need be counted.
/// </summary>
internal sealed class ClassTally(Verdict verdict, TieredProblem problem)
{
    private readonly ColumnFinder finder = problem.Finder;
    private readonly Levels levels = problem.Levels;
    private readonly int closeCall = Weight.OfNats(problem.Options.Effort.CloseCall);
    private readonly Graph graph = verdict.Graph;
    private readonly ParitySet checks = new(verdict.Graph.CheckCount);
    private readonly Marks counted = new(verdict.Graph.ColumnCount);
    private readonly IntLists byLevel = new();
    private readonly IntList nearby = new();

    /// <summary>The close calls that have been met at each level. Rivals come closest first.</summary>
    private readonly int[] calls = new int[problem.Levels.Count];

    /// <summary>Moves the correction to each rival's class that is within a close call, and likelier.</summary>
    public void SettleCloseCalls()
    {
        bool grouped = false;
        for (int rival = 0; rival < verdict.Rivals.Count; rival++)
        {
            var cycle = verdict.Rivals[rival];
            long excess = verdict.Excess(cycle);
            if (excess >= closeCall)
                continue;
            if (!grouped)
            {
                levels.Group(verdict.Correction.Span, byLevel, nearby);
                Array.Clear(calls);
                grouped = true;
            }

            if (++calls[levels.OfColumn[cycle[0]]] > Effort.MostCloseCalls)
                continue;

            long own = Credit(cycle);
            verdict.Correction.Toggle(cycle);
            if (excess - Credit(cycle) >= -own)
                verdict.Correction.Toggle(cycle);
        }
    }

    /// <summary>By how much the swaps of the chosen columns of a cycle lower their class's weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Credit(ReadOnlySpan<int> cycle)
    {
        long credit = 0;
        counted.Clear();
        foreach (int column in cycle)
        {
            if (!verdict.Correction.Contains(column))
                continue;
            counted.Add(column);
            float odds = 1 + Swaps([column]);
            foreach (int other in Nearby(column, cycle))
                odds += Swaps([column, other]);
            credit -= Weight.OfOdds(odds);
        }

        return credit;
    }

    /// <summary>
    /// The chosen columns not yet counted that some column could share a check with, along with this one.
    /// </summary>
    private ReadOnlySpan<int> Nearby(int column, ReadOnlySpan<int> cycle)
    {
        nearby.Set(cycle);
        int level = levels.OfColumn[column];
        foreach (int other in byLevel.Join(Math.Max(level - 2, 0), Math.Min(level + 3, byLevel.Count)))
        {
            if (!cycle.Contains(other))
                nearby.Add(other);
        }

        int count = 0;
        foreach (int other in nearby)
        {
            if (verdict.Correction.Contains(other) && !counted.Contains(other))
                nearby[count++] = other;
        }

        return nearby.Span[..count];
    }

    /// <summary>The summed odds of replacing some chosen columns by any two others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float Swaps(ReadOnlySpan<int> dropped)
    {
        (ulong target, int saved) = (0, 0);
        foreach (int column in dropped)
            (target, saved) = (target ^ finder.Prints[column], saved + verdict.Weights[column]);

        // Exactly one of the two new columns is at any check that the old ones flip.
        ReadOnlySpan<int> firsts = default;
        foreach (int check in checks.SumOf(graph.Checks, dropped))
        {
            if (firsts.IsEmpty || graph.Rows.Column(check).Length < firsts.Length)
                firsts = graph.Rows.Column(check);
        }

        float odds = 0;
        foreach (int first in firsts)
        {
            if (finder.Find(target ^ finder.Prints[first]) is int second and >= 0
                && !verdict.Correction.Contains(first) && !verdict.Correction.Contains(second))
            {
                odds += Weight.ToOdds(verdict.Weights[first] + verdict.Weights[second] - saved);
            }
        }

        return odds;
    }
}
