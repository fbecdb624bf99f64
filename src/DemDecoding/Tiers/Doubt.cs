using System.Runtime.CompilerServices;
using DemDecoding.Search;

namespace DemDecoding.Tiers;

/// <summary>
/// Where a correction may be wrong, and how many runs that is worth. A small gap is a rival that was seen, and surprise
/// is the sign of one that was not. The <see cref="Levels"/> that are worth another run, with a margin, are open.
/// </summary>
internal sealed class Doubt(TieredProblem problem)
{
    private readonly Effort effort = problem.Options.Effort;
    private readonly Levels levels = problem.Levels;
    private readonly Surprises surprises = new(problem.Levels.Count);
    private readonly int trustedGap = problem.TrustedGap;
    private readonly int farGap = Weight.OfNats(problem.Options.Effort.FarGap);
    private readonly int hiddenPerColumn = Weight.OfNats(Effort.HiddenPerColumn);
    private readonly int trustedSurprise = problem.Options.Effort.TrustedSurprise(problem.OrdinarySurprise);

    /// <summary>For each level, the least surprise around it that any run has shown at its present class.</summary>
    /// <remarks>Noise adds surprise of its own. The first joint run has none, and starts afresh.</remarks>
    private readonly long[] leastSurprises = new long[problem.Levels.Count];

    /// <summary>For each level, how far its closest rival falls short of the far gap.</summary>
    private readonly int[] shortfalls = new int[problem.Levels.Count];

    /// <summary>For each level, the runs in a row that have left its class alone.</summary>
    private readonly int[] runs = new int[problem.Levels.Count];
    private readonly bool[] open = new bool[problem.Levels.Count];

    /// <summary>The levels whose doubt a run can have raised: those that were open, and those of a rival.</summary>
    private readonly IntList reviewed = new();

    /// <summary>Whether any level is open.</summary>
    public bool Remains { get; private set; }

    /// <summary>Whether all these checks are at open levels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AreOpen(ReadOnlySpan<int> checks)
    {
        bool all = true;
        foreach (int check in checks)
            all &= open[levels.OfCheck[check]];
        return all;
    }

    /// <summary>The next open levels in a row, from this one on; none if there are no more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int First, int End) NextStretch(int level)
    {
        int first = Next(level, isOpen: true);
        return (first, Next(first, isOpen: false));
    }

    /// <summary>Starts a shot, from the first tier's answer. Most are plainly beyond doubt.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Start(Verdict verdict, int[] beliefs)
    {
        var parts = verdict.Correction.Span;
        Remains = verdict.Rivals.Count > 0 || Surprises.Total(parts, beliefs) > trustedSurprise;
        if (!Remains)
            return;
        Reset();
        Hear(parts, beliefs);
        Assess(verdict);
    }

    /// <summary>Notes BP's beliefs in the leading parts that were chosen for some open levels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Hear(ReadOnlySpan<int> parts, int[] beliefs)
    {
        foreach (int part in parts)
            surprises.Add(levels.OfPart[part], beliefs[part]);
    }

    /// <summary>Ends a run on the open levels, all of which have been heard.</summary>
    /// <param name="verdict">The best answer so far.</param>
    /// <param name="upsets">The columns of the cycles by which the run changed the class.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Update(Verdict verdict, ReadOnlySpan<int> upsets)
    {
        foreach (int level in ListOpen())
        {
            if (++runs[level] == 1 && problem.Split.HasTwoSides)
                leastSurprises[level] = long.MaxValue;
        }

        foreach (int column in upsets)
        {
            int level = levels.OfColumn[column];
            (runs[level], open[level], leastSurprises[level]) = (1, true, long.MaxValue);
        }

        Assess(verdict);
    }

    /// <summary>Opens the levels of the chosen columns that cannot have happened, while they have runs left.</summary>
    public void Accuse(Verdict verdict, bool isFirst)
    {
        if (isFirst && !Remains)
        {
            Reset();
            Array.Clear(open);
            Array.Clear(leastSurprises);
        }

        foreach (int column in verdict.Correction.Span)
        {
            if (verdict.Weights[column] >= Weight.Impossible)
                Weigh(levels.OfColumn[column], float.PositiveInfinity);
        }
    }

    /// <summary>The one measure of doubt. It is 0 where either sign alone reaches what is trusted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float At(int level) =>
        (float)leastSurprises[level] / trustedSurprise + (float)shortfalls[level] / (farGap - trustedGap) - 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reset()
    {
        for (int level = 0; level < open.Length; level++)
            (runs[level], open[level], leastSurprises[level]) = (0, true, long.MaxValue);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Assess(Verdict verdict)
    {
        foreach (int level in ListOpen())
            leastSurprises[level] = Math.Min(leastSurprises[level], surprises.Around(level));
        Array.Clear(shortfalls);
        for (int rival = 0; rival < verdict.Rivals.Count; rival++)
            Note(verdict, verdict.Rivals[rival]);

        surprises.Clear();
        Array.Clear(open);
        Remains = false;
        foreach (int level in reviewed)
            Weigh(level, At(level));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<int> ListOpen()
    {
        reviewed.Clear();
        for (var (first, end) = NextStretch(0); first < end; (first, end) = NextStretch(end))
        {
            foreach (ref int level in reviewed.Extend(end - first))
                level = first++;
        }

        return reviewed.Span;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Next(int level, bool isOpen) =>
        open.AsSpan(level).IndexOf(isOpen) is int offset and >= 0 ? level + offset : open.Length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Note(Verdict verdict, ReadOnlySpan<int> rival)
    {
        int gap = problem.Tempering.Temper((int)Math.Clamp(verdict.Excess(rival), 0, Weight.Impossible));
        gap -= Math.Max(rival.Length - Effort.LongRival, 0) * hiddenPerColumn;
        int[] levelOf = verdict.Graph == problem.Split.Parts ? levels.OfPart : levels.OfColumn;
        foreach (int column in gap < farGap ? rival : [])
        {
            int level = levelOf[column];
            if (!open[level] && shortfalls[level] == 0)
                reviewed.Add(level);
            shortfalls[level] = Math.Max(shortfalls[level], farGap - gap);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Weigh(int level, float doubt)
    {
        if (doubt <= 0 || runs[level] >= Math.Min(effort.RunsPerDoubt * doubt * doubt, Effort.MostRuns))
            return;
        Remains = true;
        open.AsSpan(Math.Max(level - Effort.Margin, 0)..Math.Min(level + Effort.Margin + 1, open.Length)).Fill(true);
    }
}
