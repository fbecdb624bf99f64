using System.Runtime.CompilerServices;
using DemDecoding.Propagation;
using DemDecoding.Reduction;
using DemDecoding.Search;

namespace DemDecoding.Decoding;

/// <summary>
/// RSR and ADOSD for one shot. It keeps the unreliable columns, solves each cluster of them alone, and grows those
/// that have no solution.
/// </summary>
internal sealed class ClusterSolver(PreparedProblem problem, Elimination elimination, ClassSearch search)
{
    /// <summary>
    /// Up to this many checks or columns, rows of bits are so short that splitting costs more than it saves.
    /// </summary>
    private const int FewChecks = 1024, FewColumns = 128;

    /// <summary>How far past the cut to look around a surprising column.</summary>
    private const int Widening = 8 * QuantizedGraph.Bit;

    private readonly Clusters clusters = new(problem.Packed);
    private readonly Growth growth = new(problem.Graph);
    private readonly IntList columns = new();
    private readonly IntList unmet = new();
    private readonly List<Verdict> parts = [];

    /// <summary>
    /// The first violated check of each cluster solved so far. A cluster that has grown since has another size.
    /// </summary>
    private readonly Marks solvedAt = new(problem.Checks.RowCount);
    private readonly (int Part, int Size)[] solvedAs = new (int, int)[problem.Checks.RowCount];
    private int partCount;
    private int freeCount;
    private bool searched;
    private bool thorough;

    /// <summary>The columns of the last shot's reduced system, likeliest first.</summary>
    public ReadOnlySpan<int> Columns => columns.Span;

    private bool Splits => problem.Checks.RowCount > FewChecks && columns.Count > FewColumns;

    /// <summary>
    /// Fills the verdict, counts the reduction's sizes and failures, and names the stage that decided.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DecodingStage Solve(
        ReadOnlySpan<int> syndrome,
        in Posteriors posteriors,
        Verdict verdict,
        out DecodingStatistics counts,
        CancellationToken cancellation)
    {
        columns.Clear();
        posteriors.Unreliable.AppendInOrder(posteriors.Cut, columns);
        solvedAt.Clear();
        clusters.Clear();
        (partCount, freeCount, searched, thorough) = (0, 0, false, problem.IsTiny);
        SolveClusters(syndrome, verdict, cancellation);

        counts = new DecodingStatistics { PostProcessed = 1, UnreliableSum = columns.Count, FreeSum = freeCount };
        if (unmet.Count > 0)
        {
            (counts.Stage1Failures, counts.Stage2Failures) = growth.AnyIsolated(unmet.Span, posteriors)
                ? (1, 0)
                : (0, 1);
        }

        for (int round = 1; unmet.Count > 0 && growth.Extend(columns, unmet.Span, posteriors, round); round++)
            SolveClusters(syndrome, verdict, cancellation);

        Combine(verdict);
        return unmet.Count > 0 ? DecodingStage.Unexplained : searched ? DecodingStage.Search : DecodingStage.Degeneracy;
    }

    /// <summary>
    /// Solves the last shot again with more columns around each chosen one that the beliefs were against. That makes
    /// up for rough beliefs, which may have fixed the columns of a better answer. A shot that tests the distance also
    /// gets every column at all its events, and every pair of cycles is tried.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reconsider(
        ReadOnlySpan<int> syndrome, in Posteriors posteriors, Verdict verdict, CancellationToken cancellation)
    {
        thorough |= problem.TestsDistance(syndrome);
        foreach (int column in verdict.Best.Columns)
        {
            if (posteriors[column] > Posteriors.Surprising)
                unmet.Add(problem.Checks.Column(column));
        }

        if (unmet.Count == 0)
            return;
        if (thorough)
            unmet.Add(syndrome);
        if (!growth.Widen(columns, unmet.Span, posteriors, limit: thorough ? int.MaxValue : posteriors.Cut + Widening))
            return;
        SolveClusters(syndrome, verdict, cancellation);
        Combine(verdict);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveClusters(ReadOnlySpan<int> syndrome, Verdict verdict, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        unmet.Clear();
        if (!Splits)
        {
            SolveCluster(columns.Span, syndrome, verdict, cancellation);
            return;
        }

        clusters.Split(columns.Span, syndrome);
        for (int cluster = 0; cluster < clusters.Count; cluster++)
        {
            ReadOnlySpan<int> events = clusters.Syndrome(cluster), members = clusters.Columns(cluster);
            if (events.IsEmpty || !solvedAt.Add(events[0]) && solvedAs[events[0]].Size == members.Length)
                continue;
            if (partCount == parts.Count)
                parts.Add(new Verdict());
            bool solved = SolveCluster(members, events, parts[partCount], cancellation);
            solvedAs[events[0]] = (partCount++, solved ? members.Length : -1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool SolveCluster(
        ReadOnlySpan<int> members, ReadOnlySpan<int> events, Verdict verdict, CancellationToken cancellation)
    {
        bool solved = elimination.Run(members, events);
        freeCount += elimination.Tableau.FreeCount;
        if (solved)
        {
            searched |= search.Run(elimination.Tableau, verdict, thorough, cancellation);
            return true;
        }

        elimination.AppendUnmetChecks(unmet);
        verdict.Clear();
        search.Write(verdict.Best, elimination.Tableau, free: -1);
        return false;
    }

    /// <summary>
    /// The best of every cluster make the best; the rival differs from it in the cluster with the least gap.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Combine(Verdict whole)
    {
        if (!Splits)
            return;
        whole.Clear();
        whole.Best.Clear();
        Verdict? closest = null;
        for (int cluster = 0; cluster < clusters.Count; cluster++)
        {
            if (clusters.Syndrome(cluster) is not [int first, ..])
                continue;
            var part = parts[solvedAs[first].Part];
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
}
