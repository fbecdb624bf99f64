using System.Runtime.CompilerServices;
using DemDecoding.Propagation;
using DemDecoding.Reduction;
using DemDecoding.Search;

namespace DemDecoding.Decoding;

/// <summary>RSR and ADOSD for one shot: solves each cluster of unreliable columns alone, and grows those that have no solution.</summary>
internal sealed class ClusterSolver(PreparedProblem problem, QuantizedPropagation propagation)
{
    private readonly Clusters clusters = new(problem.Checks);
    private readonly Elimination elimination = new(problem.Checks, problem.Signatures);
    public readonly ClassSearch search = new(problem.Weights);
    private readonly IntList columns = new();
    private readonly IntList unmet = new();
    private readonly BeliefList frontier = new();
    private readonly Marks seen = new(problem.Weights.Length);
    private readonly Marks settledChecks = new(problem.Checks.RowCount);
    private readonly List<Verdict> verdicts = [];
    private readonly int[] verdictAt = new int[problem.Checks.RowCount];
    private readonly int[] sizeAt = new int[problem.Checks.RowCount];
    private int verdictCount;
    public int Walk, Flips;

    public int Unreliable => columns.Count;

    public int Free { get; private set; }

    public int Growths { get; private set; }

    public bool Searched { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Solve(ReadOnlySpan<int> syndrome, BeliefList beliefs, int cut, int lane, Verdict verdict)
    {
        columns.Clear();
        beliefs.AppendInOrder(cut, columns);
        settledChecks.Clear();
        (verdictCount, Free, Growths, Searched) = (0, 0, 0, false);
        while (true)
        {
            unmet.Clear();
            if (columns.Count <= Tuning.Whole || problem.Checks.RowCount <= 1024)
            {
                if (SolveCluster(columns.Span, syndrome, verdict))
                    return true;
                if (!Grow(lane, cut))
                    return false;
                continue;
            }

            clusters.Split(columns.Span, syndrome);
            for (int cluster = 0; cluster < clusters.Count; cluster++)
            {
                var events = clusters.Syndrome(cluster);
                var members = clusters.Columns(cluster);
                if (events.IsEmpty || settledChecks.Contains(events[0]) && sizeAt[events[0]] == members.Length)
                    continue;
                if (verdictCount == verdicts.Count)
                    verdicts.Add(new Verdict());
                verdictAt[events[0]] = verdictCount;
                bool solved = SolveCluster(members, events, verdicts[verdictCount++]);
                settledChecks.Add(events[0]);
                sizeAt[events[0]] = solved ? members.Length : -1;
            }

            if (unmet.Count == 0 || !Grow(lane, cut))
                break;
        }

        Combine(verdict);
        return unmet.Count == 0;
    }

    static readonly int Skip = (int)(1024 * Tuning.Get("SKIP", 1000));
    private bool Worth(Tableau tableau)
    {
        var pivots = tableau.PivotColumns; var solution = tableau.Solution; var weights = problem.Weights;
        for (int free = 0; free < tableau.FreeCount; free++)
        {
            if (tableau.CycleSignatures[free] == 0) continue;
            int change = weights[tableau.FreeColumns[free]];
            foreach (int slot in Bits.Ones(tableau.Cycle(free)))
                change += weights[pivots[slot]] * (1 - 2 * (int)(solution[slot >> 6] >> slot & 1));
            if (change < Skip) return true;
        }
        return false;
    }

    private void Combine(Verdict whole)
    {
        whole.Clear();
        whole.Best.Clear();
        Verdict? closest = null;
        for (int cluster = 0; cluster < clusters.Count; cluster++)
        {
            if (clusters.Syndrome(cluster) is not [int first, ..])
                continue;
            var part = verdicts[verdictAt[first]];
            if (part.Gap < (closest?.Gap ?? Correction.None))
                (closest, part) = (part, closest);
            if (part is not null)
                whole.Best.Add(part.Best);
        }

        if (closest is null)
            return;
        whole.Rival.Set(whole.Best);
        whole.Rival.Add(closest.Rival);
        whole.Best.Add(closest.Best);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool SolveCluster(ReadOnlySpan<int> members, ReadOnlySpan<int> events, Verdict verdict)
    {
        verdict.Clear();
        bool solved = elimination.Run(members, events);
        var tableau = elimination.Tableau;
        if (!solved)
            elimination.AppendUnmetChecks(unmet);
        else
            Free += tableau.FreeCount;

        if (solved && !tableau.IsDegenerate && Worth(tableau))
        {
            Searched = true;
            search.Run(tableau, verdict, Walk, Flips);
            return true;
        }

        verdict.Best.Clear();
        verdict.Best.Signature = tableau.SolutionSignature;
        foreach (int slot in Bits.Ones(tableau.Solution))
        {
            verdict.Best.Columns.Add(tableau.PivotColumns[slot]);
            verdict.Best.Weight += problem.Weights[tableau.PivotColumns[slot]];
        }

        return solved;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Grow(int lane, int cut)
    {
        seen.Clear();
        foreach (int column in columns)
            seen.Add(column);
        frontier.Clear();
        int least = int.MaxValue;
        foreach (int check in unmet)
        {
            foreach (int column in problem.Graph.Rows.Column(check))
            {
                if (!seen.Add(column))
                    continue;
                int ratio = propagation.Posterior(lane, column);
                least = Math.Min(least, ratio);
                frontier.Add(column, ratio);
            }
        }

        if (frontier.Count == 0)
            return false;
        frontier.AppendInOrder(Math.Max(least, cut) + ++Growths * Tuning.Step, columns);
        return true;
    }
}
