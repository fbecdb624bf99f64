using System.Runtime.CompilerServices;
using DemDecoding.Reduction;
using DemDecoding.Search;
using DemDecoding.Sectors;

namespace DemDecoding.Tiers;

/// <summary>
/// The columns that lie among the checks of the close rivals, with at most one check outside. They make the small
/// cycles that lighten either side of a rival, and RSR drops many of them, since BP has explained those checks.
/// </summary>
internal sealed class Surroundings
{
    /// <summary>The chosen columns come first and then the rivals', so that elimination pivots on both.</summary>
    private const int ChosenBelief = -7 * Weight.Bit, RivalBelief = -4 * Weight.Bit;

    private readonly SplitProblem split;
    private readonly Levels levels;
    private readonly ShotWeights weights;
    private readonly Verdict best;
    private readonly int close;
    private readonly Marks isInside;
    private readonly IntList inside = new(), near = new();

    /// <summary>The level of each rival, end to end, since each stretch of a long shot searches them all.</summary>
    private readonly IntList places = new();

    /// <summary>For each part, its checks that are not inside.</summary>
    private readonly int[] outside;

    public Surroundings(TieredProblem problem, ShotWeights weights, Verdict best)
    {
        (split, levels, this.weights, this.best) = (problem.Split, problem.Levels, weights, best);
        close = problem.Tempering.Restore(Weight.OfNats(problem.Options.Effort.WorthPolishing));
        (isInside, outside) = (new Marks(split.Parts.CheckCount), new int[split.Parts.ColumnCount]);
        for (int part = 0; part < outside.Length; part++)
            outside[part] = split.Parts.Checks.Column(part).Length;
    }

    /// <summary>Starts a run, during which rivals are only added.</summary>
    public void Start() => places.Clear();

    /// <summary>Lists the close rivals at some levels with their surroundings, and tells if there are any.</summary>
    /// <param name="own">The correction's columns there, which are listed too.</param>
    /// <param name="stretch">The levels.</param>
    /// <param name="beliefs">BP's, of the parts. A link is ranked just after its less likely one.</param>
    /// <param name="shortlist">The list to replace.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool List(ReadOnlySpan<int> own, Range stretch, int[] beliefs, Shortlist shortlist)
    {
        var (first, count) = stretch.GetOffsetAndLength(levels.Count);
        while (places.Count < best.Rivals.Count)
            places.Add(levels.OfColumn[best.Rivals[places.Count][0]]);
        shortlist.Clear();
        for (int rival = NextRival(0, first, count); rival < places.Count; rival = NextRival(rival + 1, first, count))
        {
            if (best.Excess(best.Rivals[rival]) < close)
                AddKnown(best.Rivals[rival], shortlist);
        }

        if (shortlist.Count == 0)
            return false;
        AddNear(beliefs, shortlist);
        AddKnown(own, shortlist);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int NextRival(int rival, int firstLevel, int levelCount) =>
        places.Span[rival..].IndexOfAnyInRange(firstLevel, firstLevel + levelCount - 1) is int offset and >= 0
            ? rival + offset
            : places.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddKnown(ReadOnlySpan<int> columns, Shortlist shortlist)
    {
        foreach (int column in columns)
        {
            int belief = best.Correction.Contains(column) ? ChosenBelief : RivalBelief;
            shortlist.Add(column, belief, wanted: weights.IsPossible(column));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddNear(int[] beliefs, Shortlist shortlist)
    {
        Enclose(shortlist.Columns);
        foreach (int part in near)
        {
            foreach (int column in split.Pieces.Column(part))
                shortlist.Add(column, beliefs[part], wanted: weights.IsPossible(column));
            foreach (var (column, partner, _) in outside[part] == 0 ? split.Links.Of(part) : [])
            {
                int belief = Math.Max(beliefs[part], beliefs[partner]) + Weight.Bit;
                shortlist.Add(column, belief, wanted: outside[partner] <= 1 & weights.IsPossible(column));
            }
        }

        foreach (int check in inside)
        {
            foreach (int part in split.Parts.Rows.Column(check))
                outside[part]++;
        }
    }

    /// <summary>Takes some columns' checks as the inside, and lists the parts near it, some twice.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Enclose(ReadOnlySpan<int> columns)
    {
        isInside.Clear();
        inside.Clear();
        near.Clear();
        foreach (int column in columns)
        {
            foreach (int check in split.Whole.Checks.Column(column))
            {
                if (isInside.Add(check))
                    inside.Add(check);
            }
        }

        foreach (int check in inside)
        {
            var parts = split.Parts.Rows.Column(check);
            var room = near.Extend(parts.Length);
            int count = 0;
            foreach (int part in parts)
                count += --outside[room[count] = part] <= 1 ? 1 : 0;
            near.Truncate(near.Count - parts.Length + count);
        }
    }
}
