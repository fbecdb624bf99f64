using DemDecoding.Contracts;
using DemDecoding.Graphs;
using DemDecoding.Propagation;
using DemDecoding.Search;

namespace DemDecoding.Reduction;

/// <summary>
/// Solves the system that RSR leaves. ADOSD takes each cluster of its columns alone, and those that have no solution
/// grow by the columns at the checks to blame.
/// </summary>
internal sealed class ClusterSolver(Graph graph, Layers layers, int[] weights, DecoderOptions options)
{
    /// <summary>Up to this many columns or checks, finding the clusters costs more than it saves.</summary>
    private const int Unsplit = 2048;

    private readonly Slabs slabs = new(layers);
    private readonly DeadEnds deadEnds = new(graph.Packed);
    private readonly Clusters clusters = new(graph.CheckCount);
    private readonly Elimination elimination = new(graph.Packed);
    private readonly ClassSearch search = new(graph.ColumnCount, options);
    private readonly Solution solution = new(graph, weights);
    private readonly Shortlist grown = new(graph.ColumnCount);

    /// <summary>The columns and events of the clusters that have no solution yet, and the checks to blame.</summary>
    private readonly IntList unsolved = new(), events = new(), blamed = new(), retried = new();
    private Quad[] gathered = [];

    /// <summary>If the syndrome has no solution, or the budget runs out, the result explains part of it.</summary>
    public Reduced Solve(
        Shortlist kept, ReadOnlySpan<int> syndrome, IBeliefs beliefs, SearchScope scope, ref Budget budget)
    {
        var job = new Job(scope, ref budget) { Result = new Reduced { Solution = solution, IsSolved = true } };
        solution.Clear();
        Forget();
        for (int slab = 0, count = slabs.Split(kept, syndrome); slab < count; slab++)
        {
            // Two clusters stay apart once each could fill a window, so that elimination is linear in the rounds.
            var own = slabs.Syndromes[slab];
            var quads = deadEnds.Drop(graph.Packed.Gather(slabs.Columns(slab), ref gathered), own);
            SolveClusters(quads, own, ref job, (int)Math.Min(layers.WindowChecks, int.MaxValue));
        }

        foreach (int check in events)
            job.Result.WasIsolated |= !kept.ContainsAny(graph.Rows.Column(check));
        while (blamed.Count > 0 && !job.GivesUp && !budget.IsSpent)
        {
            job.GivesUp = !Grow(beliefs);
            retried.Set(events.Span);
            Forget();
            SolveClusters(graph.Packed.Gather(grown.LikeliestFirst(), ref gathered), retried.Span, ref job);
        }

        return job.Result with { IsSolved = job.Result.IsSolved && blamed.Count == 0 };
    }

    private void Forget()
    {
        blamed.Clear();
        unsolved.Clear();
        events.Clear();
    }

    private void SolveClusters(ReadOnlySpan<Quad> quads, ReadOnlySpan<int> fired, ref Job job, int most = int.MaxValue)
    {
        if (Math.Min(quads.Length, graph.CheckCount) <= Unsplit)
        {
            SolveCluster(quads, fired, ref job);
            return;
        }

        clusters.Split(quads, fired, most);
        for (int cluster = 0; cluster < clusters.Count; cluster++)
            SolveCluster(clusters.Members(quads, cluster), clusters.Syndromes[cluster], ref job);
    }

    /// <summary>Adds a cluster's answer to the solution, or else leaves its columns and events as unsolved.</summary>
    private void SolveCluster(ReadOnlySpan<Quad> quads, ReadOnlySpan<int> syndrome, ref Job job)
    {
        var tableau = elimination.Tableau;
        switch (elimination.Run(quads, syndrome, ref job.Budget))
        {
            case null:
                job.Result.IsSolved = false;
                break;
            case true:
                job.Result.Free += tableau.FreeCount;
                job.Result.HasOtherClasses |= !tableau.IsDegenerate;
                search.Run(tableau, solution, job.Scope, ref job.Budget);
                break;
            case false:
                job.Result.Grew = true;
                elimination.AppendUnmetChecks(blamed);
                Quad.AppendColumns(quads, unsolved);
                events.Add(syndrome);
                if (job.GivesUp)
                    ClassSearch.Accept(tableau, solution);
                break;
        }
    }

    /// <summary>Adds the other columns at the checks to blame, or returns false if there are none.</summary>
    private bool Grow(IBeliefs beliefs)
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
    private ref struct Job(SearchScope scope, ref Budget budget)
    {
        public readonly SearchScope Scope = scope;
        public readonly ref Budget Budget = ref budget;
        public Reduced Result;
        public bool GivesUp;
    }
}

/// <summary>What became of a reduced system.</summary>
/// <param name="Solution">The lightest correction found, and its rivals.</param>
/// <param name="IsSolved">Whether that explains the whole syndrome.</param>
/// <param name="Free">The columns that were free after elimination.</param>
/// <param name="Grew">Whether it had no solution before it grew.</param>
/// <param name="WasIsolated">Whether that was because a violated check had no column.</param>
/// <param name="HasOtherClasses">Whether any of its cycles changed the class, so that it was not degenerate.</param>
internal record struct Reduced(
    Solution Solution, bool IsSolved, int Free, bool Grew, bool WasIsolated, bool HasOtherClasses);
