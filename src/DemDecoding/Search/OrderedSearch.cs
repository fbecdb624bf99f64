namespace DemDecoding.Search;

/// <summary>
/// Ordered-statistics decoding (OSD): the lightest solution of a <see cref="Tableau"/> that flips at most a given
/// number of free columns, the order, found depth first.
/// </summary>
/// <remarks>
/// The answer is that of the full enumeration, which takes the free columns in order and keeps the first of equally
/// light candidates. That rule favours the least reliable columns, and lowers the logical error rate. One pass finds
/// the least weight, cutting every branch that <see cref="IWeighing.Savings"/> rules out; a second settles the tie.
/// </remarks>
internal sealed class OrderedSearch
{
    private readonly ColumnWeighing columnWeighing = new();
    private readonly List<Level> levels = [];
    private IWeighing weighing = null!;
    private CancellationToken cancellation;
    private int[] all = [], path = [], best = [], columns = [], scores = [];
    private ulong[] pivots = [];
    private int bestLength;

    /// <summary>Bounds on the answer's weight less that of the order-0 solution.</summary>
    private long leastPossible, leastFound;

    /// <summary>The number of candidates of order 2. For the whole problem, that is the paper's budget.</summary>
    public static long SecondOrderBudget(int freeCount) => 1 + freeCount * (freeCount + 1L) / 2;

    /// <summary>The highest order whose candidates number at most the budget.</summary>
    public static int OrderWithin(long budget, int freeCount)
    {
        Int128 binomial = 1, candidates = 1;
        for (int order = 0; order < freeCount; order++)
        {
            binomial = binomial * (freeCount - order) / (order + 1);
            if ((candidates += binomial) > budget)
                return order;
        }

        return freeCount;
    }

    /// <summary>The columns of the candidate with the least sum of weights. The next search overwrites them.</summary>
    public ReadOnlySpan<int> BestCandidate(
        Tableau tableau, ReadOnlySpan<int> weights, int order, CancellationToken cancellation)
    {
        if (order > 0)
            columnWeighing.Load(tableau, weights);
        return BestCandidate(tableau, columnWeighing, order, cancellation);
    }

    /// <summary>The same by any weighing, which must be freshly loaded unless the order is 0.</summary>
    public ReadOnlySpan<int> BestCandidate(
        Tableau tableau, IWeighing weighing, int order, CancellationToken cancellation)
    {
        (this.weighing, this.cancellation, bestLength, leastFound) = (weighing, cancellation, 0, 0);
        leastPossible = long.MinValue;
        int count = tableau.FreeCount;
        order = Math.Min(order, count);
        if (order > 0)
        {
            Scratch.Reserve(ref all, count);
            Scratch.Reserve(ref scores, count);
            Scratch.Reserve(ref path, order);
            Scratch.Reserve(ref best, order);
            for (int cycle = 0; cycle < count; cycle++)
                all[cycle] = cycle;
            Visit(all.AsSpan(0, count), depth: 0, flipsLeft: order, weight: 0);
            if (leastFound < 0)
                MoveToFirstTie(count, order);
        }

        return ColumnsOfBest(tableau);
    }

    /// <summary>Tries the candidates that add some untried cycles to those on the path.</summary>
    private void Visit(ReadOnlySpan<int> untried, int depth, int flipsLeft, long weight)
    {
        cancellation.ThrowIfCancellationRequested();
        var level = LevelAt(depth, untried.Length);
        var changes = level.Changes.AsSpan(0, untried.Length);
        weighing.Changes(untried, changes);
        for (int index = 0; index < changes.Length; index++)
        {
            if (weight + changes[index] < leastFound)
            {
                path.AsSpan(0, depth).CopyTo(best);
                (best[depth], bestLength, leastFound) = (untried[index], depth + 1, weight + changes[index]);
            }
        }

        if (flipsLeft == 1)
            return;

        // A better set has a member that saves something. Branching on the member that saves most leaves the rest
        // of the set to the cycles after it, whose savings bound the branch.
        var savings = scores.AsSpan(0, untried.Length);
        long mostSaved = weighing.Savings(untried, savings);
        var branches = level.Arrange(untried, savings);
        for (int index = 0; index < branches.Length; index++)
        {
            long saved = 0;
            foreach (var branch in branches.Slice(index, Math.Min(flipsLeft, branches.Length - index)))
                saved += branch.Saving;
            if (Math.Max(weight - Math.Min(saved, mostSaved), leastPossible) >= leastFound)
                return;

            int cycle = path[depth] = level.Cycles[index];
            weighing.Flip(cycle);
            var later = level.Cycles.AsSpan((index + 1)..untried.Length);
            Visit(later, depth + 1, flipsLeft - 1, weight + changes[branches[index].Index]);
            weighing.Flip(cycle);
        }
    }

    /// <summary>Fixes the best candidate's cycles in order, each the earliest that can reach its weight.</summary>
    private void MoveToFirstTie(int count, int order)
    {
        leastPossible = leastFound;
        long weight = 0;
        int depth = 0;
        for (int next = 0; weight > leastPossible; depth++)
        {
            best.AsSpan(0, bestLength).Sort();
            var changes = LevelAt(depth, count).Changes.AsSpan(0, best[depth] + 1);
            weighing.Changes(all.AsSpan(next..changes.Length), changes[next..]);
            while (next < best[depth] && !ReachesLeast(next, weight + changes[next]))
                next++;
            weighing.Flip(path[depth] = next);
            weight += changes[next++];
        }

        path.AsSpan(0, bestLength = depth).CopyTo(best);

        // Whether the path, this cycle and some later ones tie.
        bool ReachesLeast(int cycle, long weightWithCycle)
        {
            if (weightWithCycle == leastPossible || depth + 1 == order)
                return weightWithCycle == leastPossible;
            leastFound = leastPossible + 1;
            weighing.Flip(path[depth] = cycle);
            Visit(all.AsSpan((cycle + 1)..count), depth + 1, order - depth - 1, weightWithCycle);
            weighing.Flip(cycle);
            (bool reached, leastFound) = (leastFound == leastPossible, leastPossible);
            return reached;
        }
    }

    private ReadOnlySpan<int> ColumnsOfBest(Tableau tableau)
    {
        Scratch.Reserve(ref pivots, tableau.Words);
        Scratch.Reserve(ref columns, tableau.Words * 64 + bestLength);
        var slots = pivots.AsSpan(0, tableau.Words);
        tableau.Solution.CopyTo(slots);
        int count = 0;
        foreach (int cycle in best.AsSpan(0, bestLength))
        {
            Bits.Xor(slots, tableau.Cycle(cycle));
            columns[count++] = tableau.FreeColumns[cycle];
        }

        foreach (int slot in Bits.Ones(slots))
            columns[count++] = tableau.PivotColumns[slot];
        return columns.AsSpan(0, count);
    }

    private Level LevelAt(int depth, int length)
    {
        if (depth == levels.Count)
            levels.Add(new Level());
        Scratch.Reserve(ref levels[depth].Changes, length);
        return levels[depth];
    }

    /// <summary>An untried cycle that may save something, by its index. The most promising sorts first.</summary>
    private readonly record struct Branch(int Saving, int Index) : IComparable<Branch>
    {
        public int CompareTo(Branch other) => Saving != other.Saving ? other.Saving - Saving : Index - other.Index;
    }

    /// <summary>The scratch memory of one depth.</summary>
    private sealed class Level
    {
        public int[] Changes = [], Cycles = [];
        private Branch[] branches = [];

        /// <summary>Sorts the branches, and lists their cycles before all the others.</summary>
        public ReadOnlySpan<Branch> Arrange(ReadOnlySpan<int> untried, ReadOnlySpan<int> savings)
        {
            Scratch.Reserve(ref Cycles, untried.Length);
            Scratch.Reserve(ref branches, untried.Length);
            int count = 0, last = untried.Length;
            for (int index = untried.Length - 1; index >= 0; index--)
            {
                if (savings[index] > 0)
                    branches[count++] = new Branch(savings[index], index);
                else
                    Cycles[--last] = untried[index];
            }

            var sorted = branches.AsSpan(0, count);
            sorted.Sort();
            for (int index = 0; index < count; index++)
                Cycles[index] = untried[sorted[index].Index];
            return sorted;
        }
    }
}
