using System.Numerics;
using CsCheck;
using DemDecoding.Graphs;
using DemDecoding.Models;
using DemDecoding.Search;

namespace DemDecoding.Tests;

public class OrderedSearchTests
{
    [Fact]
    public void FindsTheWeightThatBruteForceFinds() => Gen.Select(Gen.Int, Gen.Int[0, 12], Gen.Int[-3, 1]).ForEach(
        cases: 300,
        (seed, order, leastWeight) =>
        {
            var random = new Random(seed);
            var problem = SmallProblems.Random(random, checks: 7, columns: 15, mostPrior: 0.4);
            int count = problem.Checks.ColumnCount;
            int[] weights = [.. problem.Priors.Select(_ => random.Next(leastWeight, 9))];
            int[] syndrome = problem.Syndromes(random, 1)[0];
            var tableau = Eliminate(problem.Checks, LogicalSignatures.Of(problem.Observables), syndrome);

            int target = Mask(syndrome), free = Mask(tableau.FreeColumns), least = int.MaxValue;
            var sums = new (int Syndrome, int Weight)[1 << count];
            for (int set = 0; set < sums.Length; set++)
            {
                if (set > 0 && BitOperations.TrailingZeroCount(set) is var last && sums[set & set - 1] is var rest)
                    sums[set] = (rest.Syndrome ^ Mask(problem.Checks.Column(last)), rest.Weight + weights[last]);
                if (sums[set].Syndrome == target && int.PopCount(set & free) <= order)
                    least = Math.Min(least, sums[set].Weight);
            }

            int[] found = [.. new OrderedSearch().BestCandidate(tableau, weights, order, default)];
            Assert.Equal((target, least), sums[Mask(found)]);
            Assert.InRange(int.PopCount(Mask(found) & free), 0, order);
        });

    [Fact]
    public void OfEquallyLightCandidatesItKeepsThatOfTheFullEnumeration() => Gen.Select(Gen.Int, Gen.Int[1, 4]).ForEach(
        cases: 300,
        (seed, order) =>
        {
            var random = new Random(seed);
            var problem = SmallProblems.Random(random, checks: 12, columns: 28, mostPrior: 0.3);
            int[] weights = [.. problem.Priors.Select(_ => random.Next(6) == 0 ? -1 : 1)];
            var tableau = Eliminate(problem.Checks, new ulong[weights.Length], problem.Syndromes(random, 1)[0]);
            int[] cycles = [.. tableau.FreeColumns.ToArray().Select((c, free) => 1 << c | Pivots(tableau.Cycle(free)))];

            int Pivots(ReadOnlySpan<ulong> slots)
            {
                int mask = 0;
                foreach (int slot in Bits.Ones(slots))
                    mask |= 1 << tableau.PivotColumns[slot];
                return mask;
            }

            IEnumerable<int> DepthFirst(int set, int start, int flips) => Enumerable
                .Range(start, flips > 0 ? cycles.Length - start : 0)
                .SelectMany(free => DepthFirst(set ^ cycles[free], free + 1, flips - 1))
                .Prepend(set);

            int first = DepthFirst(Pivots(tableau.Solution), 0, order)
                .MinBy(set => weights.Where((_, column) => (set >> column & 1) != 0).Sum());
            Assert.Equal(first, Mask(new OrderedSearch().BestCandidate(tableau, weights, order, default)));
        });

    [Theory]
    [InlineData(1, 10, 0)]
    [InlineData(55, 10, 1)]
    [InlineData(56, 10, 2)]
    [InlineData(1023, 10, 9)]
    [InlineData(long.MaxValue, 10, 10)]
    [InlineData(long.MaxValue, 1_000_000, 3)]
    [InlineData(5, 0, 0)]
    public void TakesTheHighestOrderWithinTheBudget(long budget, int freeCount, int order) =>
        Assert.Equal(order, OrderedSearch.OrderWithin(budget, freeCount));

    [Fact]
    public void ThePapersBudgetCountsTheCandidatesOfOrderTwo() =>
        Assert.Equal(1 + 10 + 45, OrderedSearch.SecondOrderBudget(10));

    [Fact]
    public void AnEndlessSearchCanBeCancelled()
    {
        var random = new Random(3);
        var problem = SmallProblems.Random(random, checks: 300, columns: 3000, mostPrior: 0.3);
        int[] weights = [.. problem.Priors.Select(_ => 1)];
        var tableau = Eliminate(problem.Checks, new ulong[weights.Length], problem.Syndromes(random, 1)[0]);
        using var source = new CancellationTokenSource(millisecondsDelay: 50);
        Assert.Throws<OperationCanceledException>(
            () => new OrderedSearch().BestCandidate(tableau, weights, int.MaxValue, source.Token).Length);
    }

    private static Tableau Eliminate(SparseBinaryMatrix checks, ulong[] signatures, int[] syndrome)
    {
        var elimination = new Elimination(new PackedColumns(checks, signatures));
        Assert.True(elimination.Run([.. Enumerable.Range(0, checks.ColumnCount)], syndrome));
        return elimination.Tableau;
    }

    private static int Mask(ReadOnlySpan<int> members)
    {
        int mask = 0;
        foreach (int member in members)
            mask ^= 1 << member;
        return mask;
    }
}
