using DemDecoding.Contracts;
using DemDecoding.Graphs;

namespace DemDecoding.Search;

/// <summary>
/// ADOSD on one eliminated cluster: a descent to the lightest correction in its class and then, unless the cluster is
/// degenerate, a descent in each other class that is within reach.
/// </summary>
internal sealed class ClassSearch(int columnCount, DecoderOptions options)
{
    private readonly Neighbourhood here = new();
    private readonly ParitySet cycle = new(columnCount);
    private readonly IntList chosen = new();
    private OrderedSearch? exhaustive;

    /// <summary>Adds the order-0 answer to a solution.</summary>
    public static void Accept(Tableau tableau, Solution solution)
    {
        foreach (int slot in Bits.Ones(tableau.Solution))
            solution.Correction.Toggle(tableau.PivotColumns[slot]);
    }

    /// <summary>Adds the lightest answer found to a solution, and the rivals that were met on the way.</summary>
    public void Run(Tableau tableau, Solution solution, SearchScope scope, ref Budget budget)
    {
        int order = scope.Reach == 0 ? 0 : Order(tableau.FreeCount);
        if (order == 0)
        {
            Accept(tableau, solution);
            return;
        }

        here.Load(tableau, solution.Weights);
        here.Descend(ref budget);
        here.Keep();
        for (int tries = 0; !budget.IsSpent && here.Cheapest(ulong.MaxValue, scope.Reach) is int near and >= 0; tries++)
            Try(near, solution, skipsVariants: tries >= scope.Variants, ref budget);
        foreach (ulong observables in scope.Wanted)
        {
            if (here.Cheapest(observables, int.MaxValue) is int flip and >= 0)
                Try(flip, solution, skipsVariants: true, ref budget);
        }

        chosen.Clear();
        here.AppendSolution(chosen);
        if (order > 1)
            SearchExhaustively(tableau, order, solution, budget.Cancellation);
        solution.Correction.Toggle(chosen.Span);
    }

    private int Order(int freeCount) => Math.Min(
        options.Budget is { } budget ? OrderedSearch.OrderWithin(budget, freeCount) : freeCount,
        options.Order ?? (options.Budget is null ? 2 : int.MaxValue));

    /// <summary>Changes the class and descends, and stays there if that is lighter.</summary>
    private void Try(int flip, Solution solution, bool skipsVariants, ref Budget budget)
    {
        here.Move(flip);
        here.Descend(ref budget);
        cycle.Clear();
        cycle.Toggle(here.Flipped.Span);
        solution.Rivals.Add(cycle.Span);
        if (here.Excess < 0)
        {
            here.Keep();
            return;
        }

        here.Undo();
        here.Dismiss(flip, skipsVariants);
    }

    private void SearchExhaustively(Tableau tableau, int order, Solution solution, CancellationToken cancellation)
    {
        exhaustive ??= new OrderedSearch();
        var best = exhaustive.BestCandidate(tableau, solution.Weights, order, cancellation);
        if (solution.WeightOf(best) >= solution.WeightOf(chosen.Span))
            return;
        cycle.Clear();
        cycle.Toggle(chosen.Span);
        cycle.Toggle(best);
        if (solution.Graph.Signature(cycle.Span) != 0)
            solution.Rivals.Add(cycle.Span);
        chosen.Set(best);
    }
}

/// <summary>How far a search goes, and which other classes it visits.</summary>
/// <param name="Reach">
/// Every class that one cycle leads to for less than this weight. With 0, there is no search.
/// </param>
/// <param name="Wanted">For each of these sets of signature bits, the nearest class that differs there too.</param>
/// <param name="Variants">The cycles to try before the variants of one that was tried are skipped.</param>
internal readonly record struct SearchScope(int Reach, ulong[] Wanted, int Variants = 0);
