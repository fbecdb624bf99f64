using System.Runtime.CompilerServices;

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
    private long leastPossible;

    /// <summary>The last answer's weight less that of the order-0 solution; never positive.</summary>
    public long WeightChange { get; private set; }

    /// <summary>The logical class of the last answer.</summary>
    public ulong Signature { get; private set; }

    /// <summary>
    /// The number of candidates of order 2, which is the paper's budget when taken on the whole problem.
    /// </summary>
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

    /// <summary>
    /// The columns of the best candidate, by the sum of a weight for each column of the whole problem.
    /// </summary>
    /// <remarks>The tableau is left as it was. The next search overwrites the result.</remarks>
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
        (this.weighing, this.cancellation, bestLength, WeightChange) = (weighing, cancellation, 0, 0);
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
            if (WeightChange < 0)
                MoveToFirstTie(count, order);
        }

        return ColumnsOfBest(tableau);
    }

    /// <summary>
    /// Tries the candidates that add some untried cycles to the <paramref name="depth"/> on the path.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Visit(ReadOnlySpan<int> untried, int depth, int flipsLeft, long weight)
    {
        cancellation.ThrowIfCancellationRequested();
        var level = LevelAt(depth, untried.Length);
        var changes = level.Changes.AsSpan(0, untried.Length);
        weighing.Changes(untried, changes);
        for (int index = 0; index < changes.Length; index++)
        {
            if (weight + changes[index] < WeightChange)
                Keep(depth, untried[index], weight + changes[index]);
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
            if (Math.Max(weight - Math.Min(saved, mostSaved), leastPossible) >= WeightChange)
                return;

            int cycle = path[depth] = level.Cycles[index];
            weighing.Flip(cycle);
            Visit(
                level.Cycles.AsSpan(index + 1, untried.Length - index - 1),
                depth + 1,
                flipsLeft - 1,
                weight + changes[branches[index].Index]);
            weighing.Flip(cycle);
        }
    }

    /// <summary>
    /// Fixes the best candidate's cycles in order, each the earliest from which its weight can be reached.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveToFirstTie(int count, int order)
    {
        leastPossible = WeightChange;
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
            WeightChange = leastPossible + 1;
            weighing.Flip(path[depth] = cycle);
            Visit(all.AsSpan((cycle + 1)..count), depth + 1, order - depth - 1, weightWithCycle);
            weighing.Flip(cycle);
            (bool reached, WeightChange) = (WeightChange == leastPossible, leastPossible);
            return reached;
        }
    }

    private void Keep(int depth, int lastCycle, long weight)
    {
        path.AsSpan(0, depth).CopyTo(best);
        (best[depth], bestLength, WeightChange) = (lastCycle, depth + 1, weight);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<int> ColumnsOfBest(Tableau tableau)
    {
        Scratch.Reserve(ref pivots, tableau.Words);
        Scratch.Reserve(ref columns, tableau.Words * 64 + bestLength);
        var slots = pivots.AsSpan(0, tableau.Words);
        tableau.Solution.CopyTo(slots);
        Signature = tableau.SolutionSignature;
        int count = 0;
        foreach (int cycle in best.AsSpan(0, bestLength))
        {
            Bits.Xor(slots, tableau.Cycle(cycle));
            Signature ^= tableau.CycleSignatures[cycle];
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

    /// <summary>
    /// An untried cycle, by its index among those, that may save something. The most promising sorts first.
    /// </summary>
    private readonly record struct Branch(int Saving, int Index) : IComparable<Branch>
    {
        public int CompareTo(Branch other) => Saving != other.Saving ? other.Saving - Saving : Index - other.Index;
    }

    /// <summary>The scratch memory of one depth.</summary>
    private sealed class Level
    {
        public int[] Changes = [], Cycles = [];
        private Branch[] branches = [];

        /// <summary>
        /// Sorts the branches, and fills <see cref="Cycles"/> with their cycles and then all the others.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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
