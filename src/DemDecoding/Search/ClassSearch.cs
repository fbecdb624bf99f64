using System.Runtime.CompilerServices;

namespace DemDecoding.Search;

/// <summary>
/// ADOSD on one eliminated cluster: the degeneracy test, and then, only if the class is in doubt, a descent to the
/// lightest corrections of the likeliest classes.
/// </summary>
/// <param name="weights">The weight of every column of the problem; at least 1.</param>
/// <param name="options">The order and budget.</param>
/// <param name="reach">No search is made unless some cycle changes the class for less than this.</param>
internal sealed class ClassSearch(int[] weights, DecoderOptions options, int reach)
{
    private readonly Neighbourhood here = new(weights);
    private OrderedSearch? exhaustive;

    /// <summary>
    /// Fills a verdict from a solved tableau, which it may change. Returns false if all solutions predict alike.
    /// A thorough search always descends, and tries an order of at least 2 if the class is in doubt.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Run(Tableau tableau, Verdict verdict, bool thorough, CancellationToken cancellation)
    {
        verdict.Clear();
        Write(verdict.Best, tableau, free: -1);
        var (flip, cost) = CheapestFlip(tableau);
        if (flip < 0 && !thorough)
            return false;

        int order = Order(tableau.FreeCount);
        if (order == 0)
            return true;
        if (order == 1 && cost >= reach && !thorough)
        {
            Write(verdict.Rival, tableau, flip);
            return true;
        }

        if (flip >= 0 && (order > 1 || thorough))
            SearchExhaustively(tableau, Math.Max(order, 2), verdict, cancellation);
        here.Load(tableau);
        Descend(verdict);
        long lightest = Correction.None;
        while (verdict.Best.Weight < lightest && (flip = here.Cheapest(changingClass: true)) >= 0)
        {
            lightest = verdict.Best.Weight;
            here.Move(flip);
            Descend(verdict);
        }

        return true;
    }

    /// <summary>Writes the tableau's solution plus the cycle of one free column, or of none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(Correction correction, Tableau tableau, int free)
    {
        correction.Clear();
        correction.Signature = tableau.SolutionSignature;
        if (free >= 0)
        {
            correction.Add(
                tableau.FreeColumns[free], weights[tableau.FreeColumns[free]], tableau.CycleSignatures[free]);
        }
        var pivots = tableau.PivotColumns;
        ReadOnlySpan<ulong> solution = tableau.Solution, cycle = free < 0 ? [] : tableau.Cycle(free);
        for (int word = 0; word * 64 < tableau.SlotCount; word++)
        {
            for (ulong rest = solution[word] ^ (free < 0 ? 0 : cycle[word]); rest != 0; rest &= rest - 1)
            {
                int column = pivots[word * 64 + (int)ulong.TrailingZeroCount(rest)];
                correction.Add(column, weights[column], signature: 0);
            }
        }
    }

    private int Order(int freeCount) => options.Budget is { } budget
        ? Math.Min(options.Order ?? int.MaxValue, OrderedSearch.OrderWithin(budget, freeCount))
        : options.Order ?? 2;

    /// <summary>The cheapest cycle that changes the class, or the first within reach; -1 if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Free, long Cost) CheapestFlip(Tableau tableau)
    {
        (int Free, long Cost) cheapest = (-1, long.MaxValue);
        ReadOnlySpan<ulong> solution = tableau.Solution, signatures = tableau.CycleSignatures;
        var pivots = tableau.PivotColumns;
        for (int free = 0; free < signatures.Length && cheapest.Cost >= reach; free++)
        {
            if (signatures[free] == 0)
                continue;
            long cost = weights[tableau.FreeColumns[free]];
            foreach (int slot in tableau.SlotsOf(free))
                cost += weights[pivots[slot]] * (1 - 2 * (int)(solution[slot >> 6] >> slot & 1));
            if (cost < cheapest.Cost)
                cheapest = (free, cost);
        }

        return cheapest;
    }

    private void SearchExhaustively(Tableau tableau, int order, Verdict verdict, CancellationToken cancellation)
    {
        exhaustive ??= new OrderedSearch();
        var columns = exhaustive.BestCandidate(tableau, weights, order, cancellation);
        long weight = verdict.Best.Weight + exhaustive.WeightChange;
        if (verdict.PlaceFor(weight, exhaustive.Signature) is { } place)
        {
            place.Columns.Set(columns);
            (place.Weight, place.Signature) = (weight, exhaustive.Signature);
        }
    }

    private void Descend(Verdict verdict)
    {
        here.Descend();
        if (verdict.PlaceFor(here.Weight, here.Signature) is { } place)
            here.CopyTo(place);
    }
}
