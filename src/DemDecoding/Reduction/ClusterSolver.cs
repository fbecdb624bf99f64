using System.Runtime.CompilerServices;
using DemDecoding.Contracts;
using DemDecoding.Graphs;
using DemDecoding.Propagation;
using DemDecoding.Search;

namespace DemDecoding.Reduction;

/// <summary>
/// Solves the system that RSR leaves. ADOSD takes each cluster of its columns alone, and those that have no solution
/// grow by the columns at the checks to blame.
/// </summary>
internal sealed class ClusterSolver(LayeredGraph layered, DecoderOptions options)
{
    /// <summary>Up to this many columns or checks, finding the clusters costs more than it saves.</summary>
    private const int Unsplit = 2048;

    private readonly Graph graph = layered.Graph;
    private readonly Slabs slabs = new(layered);
    private readonly DeadEnds deadEnds = new(layered.Graph.Packed);
    private readonly Clusters clusters = new(layered.Graph.CheckCount);
    private readonly Elimination elimination = new(layered.Graph.Packed);
    private readonly ClassSearch search = new(layered.Graph.ColumnCount, options);
    private readonly Shortlist grown = new(layered.Graph.ColumnCount);
    private readonly IntList retried = new();

    /// <summary>The columns and events of the clusters that have no solution yet, and the checks to blame.</summary>
    private readonly IntList unsolved = new(), events = new(), blamed = new();

    /// <summary>
    /// Two clusters stay apart once each could fill a window, so that elimination is linear in the rounds.
    /// </summary>
    private readonly int capacity = (int)Math.Min(layered.Layers.WindowChecks, int.MaxValue);
    private Quad[] gathered = [];

    /// <summary>
    /// Overwrites a solution. If the syndrome has none, or the budget runs out, that explains part of it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Reduced Solve(
        Shortlist kept,
        ReadOnlySpan<int> syndrome,
        IBeliefs beliefs,
        SearchScope scope,
        Solution solution,
        ref Budget budget)
    {
        var job = new Job(solution, scope, ref budget) { Counts = new Reduced { Columns = kept.Count } };
        solution.Clear();
        Forget();
        if (kept.Count < Slabs.LongSystem)
        {
            SolveSlab(kept.LikeliestFirst(), syndrome, ref job);
        }
        else
        {
            slabs.Split(kept, syndrome);
            for (int slab = 0; slab < slabs.Count; slab++)
                SolveSlab(slabs.Columns(slab), slabs.Syndromes[slab], ref job);
        }

        job.Counts.Grew = blamed.Count > 0;
        job.Counts.WasIsolated = job.Counts.Grew && AnyIsolated(kept);
        while (blamed.Count > 0 && !job.GivesUp && !budget.IsSpent)
        {
            job.GivesUp = !Grow(beliefs, solution.Weights);
            retried.Set(events.Span);
            Forget();
            SolveAll(graph.Packed.Gather(grown.LikeliestFirst(), ref gathered), retried.Span, int.MaxValue, ref job);
        }

        return job.Counts with { IsSolved = blamed.Count == 0 && !job.WasRefused };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Forget()
    {
        blamed.Clear();
        unsolved.Clear();
        events.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SolveSlab(ReadOnlySpan<int> members, ReadOnlySpan<int> syndrome, ref Job job) =>
        SolveAll(deadEnds.Drop(graph.Packed.Gather(members, ref gathered), syndrome), syndrome, capacity, ref job);

    private bool AnyIsolated(Shortlist kept)
    {
        foreach (int check in events)
        {
            bool isolated = true;
            foreach (int column in graph.Rows.Column(check))
                isolated &= !kept.Contains(column);
            if (isolated)
                return true;
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveAll(ReadOnlySpan<Quad> quads, ReadOnlySpan<int> syndrome, int capacity, ref Job job)
    {
        if (Math.Min(quads.Length, graph.CheckCount) <= Unsplit)
        {
            SolveCluster(quads, syndrome, ref job);
            return;
        }

        clusters.Split(quads, syndrome, capacity);
        for (int cluster = 0; cluster < clusters.Count; cluster++)
            SolveCluster(clusters.Members(quads, cluster), clusters.Syndromes[cluster], ref job);
    }

    /// <summary>Adds a cluster's answer to the solution, or else leaves its columns and events as unsolved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveCluster(ReadOnlySpan<Quad> quads, ReadOnlySpan<int> syndrome, ref Job job)
    {
        var tableau = elimination.Tableau;
        switch (elimination.Run(quads, syndrome, ref job.Budget))
        {
            case null:
                job.WasRefused = true;
                break;
            case true:
                job.Counts.Free += tableau.FreeCount;
                job.Counts.HasOtherClasses |= !tableau.IsDegenerate;
                search.Run(tableau, job.Solution, job.Scope, ref job.Budget);
                break;
            case false:
                elimination.AppendUnmetChecks(blamed);
                Quad.AppendColumns(quads, unsolved);
                events.Add(syndrome);
                if (job.GivesUp)
                    ClassSearch.Accept(tableau, job.Solution);
                break;
        }
    }

    /// <summary>Adds the other columns at the checks to blame, or returns false if there are none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Grow(IBeliefs beliefs, int[] weights)
    {
        grown.Clear();
        grown.AddAt(unsolved.Span, -Weight.Impossible);
        int before = grown.Count;
        foreach (int check in blamed)
        {
            foreach (int column in graph.Rows.Column(check))
            {
                if (!grown.Contains(column) && weights[column] < Weight.Impossible)
                    grown.Add(column, beliefs.Of(column));
            }
        }

        return grown.Count > before;
    }

    /// <summary>What the clusters of one system share.</summary>
    private ref struct Job(Solution solution, SearchScope scope, ref Budget budget)
    {
        public readonly Solution Solution = solution;
        public readonly SearchScope Scope = scope;
        public readonly ref Budget Budget = ref budget;
        public Reduced Counts;
        public bool GivesUp, WasRefused;
    }
}

/// <summary>What became of a reduced system.</summary>
/// <param name="IsSolved">Whether the solution explains the whole syndrome.</param>
/// <param name="Columns">The columns that RSR kept.</param>
/// <param name="Free">Those that were free after elimination.</param>
/// <param name="Grew">Whether it had no solution before it grew.</param>
/// <param name="WasIsolated">Whether that was because a violated check had no column.</param>
/// <param name="HasOtherClasses">Whether any of its cycles changed the class, so that it was not degenerate.</param>
internal record struct Reduced(bool IsSolved, int Columns, int Free, bool Grew, bool WasIsolated, bool HasOtherClasses);
