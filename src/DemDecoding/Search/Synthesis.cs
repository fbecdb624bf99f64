using System.Runtime.CompilerServices;
using DemDecoding.Reduction;

namespace DemDecoding.Search;

/// <summary>
/// Combines corrections of one syndrome. Two of them differ by separate cycles, so each can take the lighter side of
/// every cycle: a run that is wrong in one place still contributes wherever it is right.
/// </summary>
internal sealed class Synthesis(PackedColumns matrix, int[] weights, ulong[] signatures)
{
    private readonly Clusters cycles = new(matrix);
    private readonly Marks inFirst = new(weights.Length);
    private readonly Marks shared = new(weights.Length);
    private readonly IntList difference = new();
    private readonly Correction common = new();
    private readonly Correction[] ranked = [new(), new(), new()];

    /// <summary>Improves a verdict with another correction.</summary>
    public void Absorb(Verdict verdict, Correction candidate)
    {
        Correction best = ranked[0], rival = ranked[1], other = ranked[2];
        best.Set(verdict.Best);
        rival.Set(verdict.HasRival ? verdict.Rival : verdict.Best);
        other.Set(candidate);
        Blend(best, other);
        Blend(rival, other);
        Blend(best, rival);
        foreach (var correction in ranked)
            verdict.PlaceFor(correction.Weight, correction.Signature)?.Set(correction);
    }

    /// <summary>
    /// Gives both corrections the lighter side of every cycle, but the closest one that changes the class.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Blend(Correction first, Correction second)
    {
        Compare(first, second);
        if (difference.Count == 0)
            return;

        cycles.Clear();
        cycles.Split(difference.Span, []);
        int closest = -1;
        long least = long.MaxValue;
        for (int cycle = 0; cycle < cycles.Count; cycle++)
        {
            var (excess, signature) = Weigh(cycle);
            int settled = cycle;
            if (signature != 0 && Math.Abs(excess) < least)
                (settled, closest, least) = (closest, cycle, Math.Abs(excess));
            if (settled >= 0)
                AddSide(common, settled, ofFirst: Weigh(settled).Excess <= 0);
        }

        first.Set(common);
        second.Set(common);
        if (closest >= 0)
        {
            AddSide(first, closest, ofFirst: true);
            AddSide(second, closest, ofFirst: false);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Compare(Correction first, Correction second)
    {
        inFirst.Clear();
        shared.Clear();
        difference.Clear();
        common.Clear();
        foreach (int column in first.Columns)
            inFirst.Add(column);
        foreach (int column in second.Columns)
        {
            if (inFirst.Contains(column) && shared.Add(column))
                common.Add(column, weights[column], signatures[column]);
            else
                difference.Add(column);
        }

        foreach (int column in first.Columns)
        {
            if (!shared.Contains(column))
                difference.Add(column);
        }
    }

    /// <summary>
    /// How much heavier the first correction's side of a cycle is, and how the cycle changes the class.
    /// </summary>
    private (long Excess, ulong Signature) Weigh(int cycle)
    {
        (long excess, ulong signature) = (0, 0);
        foreach (int column in cycles.Columns(cycle))
        {
            excess += inFirst.Contains(column) ? weights[column] : -weights[column];
            signature ^= signatures[column];
        }

        return (excess, signature);
    }

    private void AddSide(Correction target, int cycle, bool ofFirst)
    {
        foreach (int column in cycles.Columns(cycle))
        {
            if (inFirst.Contains(column) == ofFirst)
                target.Add(column, weights[column], signatures[column]);
        }
    }
}
