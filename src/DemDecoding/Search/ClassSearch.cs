using System.Runtime.CompilerServices;

namespace DemDecoding.Search;

/// <summary>
/// ADOSD on one eliminated cluster: a descent to the lightest correction in its class and then, unless the cluster is
/// degenerate, a descent in each other class that is within reach.
/// </summary>
/// <param name="columnCount">The number of columns of the whole problem.</param>
/// <param name="options">The order and budget.</param>
internal sealed class ClassSearch(int columnCount, DecoderOptions options)
{
    private readonly Neighbourhood here = new();
    private readonly ParitySet cycle = new(columnCount);
    private readonly IntList solution = new();
    private OrderedSearch? exhaustive;

    /// <summary>Adds the order-0 solution to a verdict.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Accept(Tableau tableau, Verdict verdict)
    {
        var pivots = tableau.PivotColumns;
        foreach (int slot in Bits.Ones(tableau.Solution))
            verdict.Correction.Toggle(pivots[slot]);
    }

    /// <summary>Adds the lightest solution found to a verdict, and the rivals that were met on the way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Tableau tableau, Verdict verdict, SearchScope scope, CancellationToken cancellation)
    {
        int order = Order(tableau.FreeCount);
        if (order == 0)
        {
            Accept(tableau, verdict);
            return;
        }

        here.Load(tableau, verdict.Weights);
        here.Descend();
        here.Keep();
        for (int tries = 0; here.Cheapest(changing: ulong.MaxValue, scope.Reach) is int near and >= 0; tries++)
        {
            cancellation.ThrowIfCancellationRequested();
            Try(near, verdict, skipsVariants: tries >= scope.Variants);
        }

        foreach (ulong observables in scope.Wanted)
        {
            if (here.Cheapest(observables, int.MaxValue) is int flip and >= 0)
                Try(flip, verdict, skipsVariants: true);
        }

        solution.Clear();
        here.AppendSolution(solution);
        if (order > 1)
            SearchExhaustively(tableau, order, verdict, cancellation);
        verdict.Correction.Toggle(solution.Span);
    }

    private int Order(int freeCount) => Math.Min(
        options.Budget is { } budget ? OrderedSearch.OrderWithin(budget, freeCount) : freeCount,
        options.Order ?? (options.Budget is null ? 2 : int.MaxValue));

    /// <summary>Changes the class and descends, and stays there if that is lighter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Try(int flip, Verdict verdict, bool skipsVariants)
    {
        long before = here.Weight;
        here.Move(flip);
        here.Descend();
        cycle.Clear();
        cycle.Toggle(here.Flipped.Span);
        verdict.Rivals.Add(cycle.Span);
        if (here.Weight < before)
        {
            here.Keep();
            return;
        }

        here.Undo();
        here.Dismiss(flip);
        if (skipsVariants)
            here.DismissVariants(flip);
    }

    private void SearchExhaustively(Tableau tableau, int order, Verdict verdict, CancellationToken cancellation)
    {
        exhaustive ??= new OrderedSearch();
        var best = exhaustive.BestCandidate(tableau, verdict.Weights, order, cancellation);
        if (exhaustive.WeightChange >= here.Weight)
            return;
        cycle.Clear();
        cycle.Toggle(solution.Span);
        cycle.Toggle(best);
        if (verdict.Signature(cycle.Span) != 0)
            verdict.Rivals.Add(cycle.Span);
        solution.Set(best);
    }
}

/// <summary>How far a search goes, and which other classes it visits.</summary>
/// <param name="Reach">Every class that one cycle leads to for less than this weight.</param>
/// <param name="Wanted">For each of these sets of signature bits, the nearest class that differs there too.</param>
/// <param name="Variants">The cycles to try before the variants of one that was tried are skipped.</param>
/// <param name="MostGrowth">The rounds of growth after which a cluster with no solution is left out.</param>
internal readonly record struct SearchScope(int Reach, ulong[] Wanted, int Variants = 0, int MostGrowth = int.MaxValue);
