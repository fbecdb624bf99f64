using System.Runtime.CompilerServices;
using DemDecoding.Search;

namespace DemDecoding.Reduction;

/// <summary>
/// RSR and ADOSD for one run of BP. It solves each cluster of the unreliable columns alone, and grows those that have
/// no solution by the likeliest columns at the checks to blame.
/// </summary>
/// <param name="verdict">Where the answers go.</param>
/// <param name="beliefs">The beliefs of the last run.</param>
/// <param name="options">The order and budget of the search.</param>
/// <param name="slabs">Cuts a long system before its clusters are found.</param>
/// <param name="capacity">The checks from which two clusters stay apart.</param>
internal sealed class ClusterSolver(
    Verdict verdict, IBeliefs beliefs, DecoderOptions options, Slabs slabs, int capacity)
{
    /// <summary>Up to this many columns or checks, finding the clusters costs more than it saves.</summary>
    private const int Unsplit = 2048;

    /// <summary>How much further past the likeliest new column each round of growth reaches.</summary>
    private const int GrowthStep = 2 * Weight.Bit;

    private readonly Graph graph = verdict.Graph;
    private readonly DeadEnds deadEnds = new(verdict.Graph.Packed);
    private readonly Clusters clusters = new(verdict.Graph.CheckCount);
    private readonly Elimination elimination = new(verdict.Graph.Packed);
    private readonly ClassSearch search = new(verdict.Graph.ColumnCount, options);
    private readonly IntList columns = new(), unsolved = new(), events = new(), retried = new(), blamed = new();
    private Quad[] gathered = [];
    private readonly int cut = Weight.OfProbability(1 - options.Theta);
    private SearchScope scope;
    private bool givesUp;
    private CancellationToken cancellation;

    /// <summary>The columns to solve with, which the caller lists.</summary>
    public Shortlist Shortlist { get; } = new(verdict.Graph.ColumnCount);

    /// <summary>The columns of the last reduced system.</summary>
    public int UnreliableCount { get; private set; }

    /// <summary>Those that were free.</summary>
    public int FreeCount { get; private set; }

    /// <summary>Whether the last reduced system had no solution before it grew.</summary>
    public bool Grew { get; private set; }

    /// <summary>Whether that was because a violated check had no unreliable column.</summary>
    public bool WasIsolated { get; private set; }

    /// <summary>Whether none of its cycles changed the class.</summary>
    public bool IsDegenerate { get; private set; }

    /// <summary>
    /// Fills the verdict. If nothing explains the syndrome, it returns false and explains part of it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Solve(ReadOnlySpan<int> syndrome, SearchScope scope, CancellationToken cancellation)
    {
        (this.scope, this.cancellation) = (scope, cancellation);
        (UnreliableCount, FreeCount, IsDegenerate, givesUp) = (Shortlist.Count, 0, true, false);
        verdict.Clear();
        Forget();
        if (Shortlist.Count < Slabs.LongSystem)
        {
            SolveSlab(Shortlist.LikeliestFirst(), syndrome);
        }
        else
        {
            slabs.Split(Shortlist, syndrome);
            for (int slab = 0; slab < slabs.Count; slab++)
                SolveSlab(slabs.Columns(slab), slabs.Syndromes[slab]);
        }

        Grew = blamed.Count > 0;
        WasIsolated = Grew && AnyIsolated(events.Span);
        for (int round = 1; blamed.Count > 0 && !givesUp && round <= scope.MostGrowth; round++)
        {
            givesUp = !Grow(round);
            retried.Set(events.Span);
            Forget();
            SolveAll(graph.Packed.Gather(Shortlist.LikeliestFirst(), ref gathered), retried.Span, int.MaxValue);
        }

        return blamed.Count == 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Forget()
    {
        blamed.Clear();
        unsolved.Clear();
        events.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SolveSlab(ReadOnlySpan<int> members, ReadOnlySpan<int> syndrome) =>
        SolveAll(deadEnds.Drop(graph.Packed.Gather(members, ref gathered), syndrome), syndrome, capacity);

    private bool AnyIsolated(ReadOnlySpan<int> syndrome)
    {
        foreach (int check in syndrome)
        {
            bool isolated = true;
            foreach (int column in graph.Rows.Column(check))
                isolated &= !Shortlist.Contains(column);
            if (isolated)
                return true;
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveAll(ReadOnlySpan<Quad> quads, ReadOnlySpan<int> syndrome, int capacity)
    {
        if (Math.Min(quads.Length, graph.CheckCount) <= Unsplit)
        {
            SolveCluster(quads, syndrome);
            return;
        }

        clusters.Split(quads, syndrome, capacity);
        for (int cluster = 0; cluster < clusters.Count; cluster++)
            SolveCluster(clusters.Members(quads, cluster), clusters.Syndromes[cluster]);
    }

    /// <summary>Adds a cluster's answer to the verdict, or else leaves its columns and events as unsolved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveCluster(ReadOnlySpan<Quad> quads, ReadOnlySpan<int> syndrome)
    {
        cancellation.ThrowIfCancellationRequested();
        var tableau = elimination.Tableau;
        if (!elimination.Run(quads, syndrome))
        {
            elimination.AppendUnmetChecks(blamed);
            Quad.AppendColumns(quads, unsolved);
            events.Add(syndrome);
            if (givesUp)
                ClassSearch.Accept(tableau, verdict);
            return;
        }

        FreeCount += tableau.FreeCount;
        IsDegenerate &= tableau.IsDegenerate;
        search.Run(tableau, verdict, scope, cancellation);
    }

    /// <summary>Adds the likeliest new columns at the checks to blame, or returns false if there are none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Grow(int round)
    {
        Shortlist.Clear();
        Shortlist.AddAt(unsolved.Span, -Weight.Impossible);
        int least = int.MaxValue;
        columns.Clear();
        foreach (int check in blamed)
        {
            foreach (int column in graph.Rows.Column(check))
            {
                if (Shortlist.Contains(column) || verdict.Weights[column] >= Weight.Impossible)
                    continue;
                columns.Add(column);
                columns.Add(beliefs.Of(column));
                least = Math.Min(least, columns[columns.Count - 1]);
            }
        }

        for (int at = 0; at < columns.Count; at += 2)
        {
            if (columns[at + 1] <= Math.Max(least, cut) + round * GrowthStep)
                Shortlist.Add(columns[at], columns[at + 1]);
        }

        return columns.Count > 0;
    }
}
