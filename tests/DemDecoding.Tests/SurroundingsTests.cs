using DemDecoding.Models;
using DemDecoding.Reduction;
using DemDecoding.Search;
using DemDecoding.Sectors;
using DemDecoding.Tiers;

namespace DemDecoding.Tests;

public class SurroundingsTests
{
    [Theory]
    [InlineData("surface-d5")]
    [InlineData("surface-d3")]
    public void TheyAreTheColumnsWithAtMostOneCheckOutsideACloseRival(string name)
    {
        var problem = new TieredProblem(new DecodingProblem(new Fixture(name).Model), DecoderOptions.Accurate);
        var (graph, weights) = (problem.Split.Whole, new ShotWeights(problem.Split, problem.Weights));
        var (best, shortlist) = (new Verdict(graph, weights.Columns), new Shortlist(graph.ColumnCount));
        var (surroundings, beliefs) = (new Surroundings(problem, weights, best), new int[graph.ColumnCount]);
        var random = new Random(1);
        for (int trial = 0; trial < 50; trial++)
        {
            int[] rival = [.. random.GetItems([.. Enumerable.Range(0, graph.ColumnCount)], 6).Distinct()];
            best.Clear();
            surroundings.Start();
            best.Rivals.Add(rival);
            Assert.False(surroundings.List([], .., beliefs, shortlist));

            best.Correction.Toggle(rival.AsSpan(0, 3));
            Assert.True(surroundings.List(best.Correction.Span, .., beliefs, shortlist));
            var inside = rival.SelectMany(Checks).ToHashSet();
            var expected = Enumerable.Range(0, graph.ColumnCount)
                .Where(column => Checks(column).Any(inside.Contains) && Checks(column).Except(inside).Count() <= 1);
            Assert.Equal(expected, shortlist.Columns.ToArray().Order());
            Assert.Equal(rival, shortlist.LikeliestFirst()[..rival.Length]);
        }

        int[] Checks(int column) => graph.Checks.Column(column).ToArray();
    }
}
