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
/// <param name="capacity">The checks from which two clusters stay apart.</param>
internal sealed class ClusterSolver(Verdict verdict, IBeliefs beliefs, DecoderOptions options, int capacity)
{
    /// <summary>Up to this many columns, finding the clusters costs more than solving them apart saves.</summary>
    private const int Unsplit = 2048;

    /// <summary>How much further past the likeliest new column each round of growth reaches.</summary>
    private const int GrowthStep = 2 * Weight.Bit;

    private readonly Graph graph = verdict.Graph;
    private readonly DeadEnds deadEnds = new(verdict.Graph.CheckCount);
    private readonly Clusters clusters = new(verdict.Graph.CheckCount);
    private readonly Elimination elimination = new(verdict.Graph.Packed);
    private readonly ClassSearch search = new(verdict.Graph.ColumnCount, options);
    private readonly IntList columns = new(), unsolved = new(), events = new(), blamed = new();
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
        var quads = deadEnds.Drop(graph.Packed.Gather(Shortlist.LikeliestFirst(), ref gathered), syndrome);
        Grew = !SolveAll(quads, syndrome, capacity);
        WasIsolated = Grew && AnyIsolated(events.Span);
        for (int round = 1; blamed.Count > 0 && !givesUp; round++)
        {
            givesUp = !Grow(round);
            SolveAll(graph.Packed.Gather(unsolved.Span, ref gathered), events.Span, int.MaxValue);
        }

        return blamed.Count == 0;
    }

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

    /// <summary>Solves what can be solved, and leaves the columns and events of the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool SolveAll(ReadOnlySpan<Quad> quads, ReadOnlySpan<int> syndrome, int capacity)
    {
        blamed.Clear();
        unsolved.Clear();
        if (quads.Length <= Unsplit)
        {
            if (SolveCluster(quads, syndrome))
                return true;
            Quad.AppendColumns(quads, unsolved);
            events.Set(syndrome);
            return false;
        }

        clusters.Split(quads, syndrome, capacity);
        events.Clear();
        for (int cluster = 0; cluster < clusters.Count; cluster++)
        {
            var members = clusters.Members(quads, cluster);
            if (SolveCluster(members, clusters.Syndromes[cluster]))
                continue;
            Quad.AppendColumns(members, unsolved);
            events.Add(clusters.Syndromes[cluster]);
        }

        return blamed.Count == 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool SolveCluster(ReadOnlySpan<Quad> quads, ReadOnlySpan<int> syndrome)
    {
        cancellation.ThrowIfCancellationRequested();
        var tableau = elimination.Tableau;
        if (!elimination.Run(quads, syndrome))
        {
            elimination.AppendUnmetChecks(blamed);
            if (givesUp)
                ClassSearch.Accept(tableau, verdict);
            return false;
        }

        FreeCount += tableau.FreeCount;
        IsDegenerate &= tableau.IsDegenerate;
        search.Run(tableau, verdict, scope, cancellation);
        return true;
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

        unsolved.Set(Shortlist.LikeliestFirst());
        return columns.Count > 0;
    }
}
