using DemDecoding.Decoding;
using DemDecoding.Reduction;
using DemDecoding.Search;

namespace DemDecoding.Tests;

public class ClusterSearchTests
{
    [Theory]
    [InlineData(1, 10, 40)]
    [InlineData(2, 300, 700)]
    public void EveryMoveKeepsTheSyndromeAndCostsWhatWasQuoted(int seed, int checks, int columns)
    {
        var random = new Random(seed);
        var source = SmallProblems.Random(random, checks, columns, mostPrior: 0.2);
        var problem = new PreparedProblem(source);
        int[] syndrome = source.Syndromes(random, 1)[0];
        var elimination = new Elimination(problem.Packed);
        Assert.True(elimination.Run([.. Enumerable.Range(0, problem.Weights.Length)], syndrome));
        var (here, correction) = (new Neighbourhood(problem.Weights), new Correction());
        here.Load(elimination.Tableau);

        for (int move = 0; move < 200; move++)
        {
            var harmless = Enumerable.Range(0, elimination.Tableau.FreeCount).Where(
                f => elimination.Tableau.CycleSignatures[f] == 0);
            Assert.Equal(harmless.Min(here.Change), here.Change(here.Cheapest(changingClass: false)));

            int free = random.Next(elimination.Tableau.FreeCount);
            long quoted = here.Weight + here.Change(free);
            here.Move(free);
            here.CopyTo(correction);
            Assert.Equal(quoted, correction.Weight);
            AssertConsistent(problem, syndrome, correction);
        }
    }

    [Fact]
    public void SynthesisTakesTheLighterSideOfEachCycle()
    {
        // Three separate triangles, the last of which changes the class. Columns 0, 3 and 6 are their short sides.
        var problem = new PreparedProblem(SmallProblems.Parse(
            from triangle in Enumerable.Range(0, 3)
            from targets in new[] { "D0 D1" + (triangle == 2 ? " L0" : ""), "D0 D2", "D1 D2\nshift_detectors 3" }
            select $"error(0.1) {targets}"));
        var verdict = new Verdict();
        verdict.Clear();
        verdict.Best.Set(Of(problem, 0, 4, 5, 7, 8));

        new Synthesis(problem.Packed, problem.Weights, problem.Signatures).Absorb(verdict, Of(problem, 1, 2, 3, 6));

        Assert.Equal([0, 3, 6], verdict.Best.Columns.Span.ToArray().Order());
        Assert.Equal([0, 3, 7, 8], verdict.Rival.Columns.Span.ToArray().Order());
        Assert.Equal(Math.Log(9), verdict.GapInNats, tolerance: 0.01);
        AssertConsistent(problem, [0, 1, 3, 4, 6, 7], verdict.Rival);
    }

    [Fact]
    public void ClustersAreTheConnectedComponentsAsColumnsArrive()
    {
        var random = new Random(4);
        var checks = SmallProblems.Random(random, checks: 200, columns: 100, mostPrior: 0.1).Checks;
        var clusters = new Clusters(new PackedColumns(checks, new ulong[checks.ColumnCount]));
        for (int trial = 0; trial < 5; trial++)
        {
            int[] order = [.. Enumerable.Range(0, checks.ColumnCount).OrderBy(_ => random.Next())];
            clusters.Clear();
            foreach (int[] columns in new[] { order[..20], order[..45], order[..70] })
            {
                clusters.Split(columns, []);
                var found = Enumerable.Range(0, clusters.Count).Select(cluster => clusters.Columns(cluster).ToArray());
                Assert.Equal(Components(checks, columns), found);
            }
        }
    }

    private static IEnumerable<int[]> Components(SparseBinaryMatrix checks, int[] columns)
    {
        for (var left = columns.ToList(); left.Count > 0;)
        {
            var reached = checks.Column(left[0]).ToArray().ToHashSet();
            bool Touches(int column) => reached.Overlaps(checks.Column(column).ToArray());
            for (int pass = 0; pass < left.Count; pass++)
                reached.UnionWith([.. left.Where(Touches).SelectMany(column => checks.Column(column).ToArray())]);
            yield return [.. left.Where(Touches)];
            left.RemoveAll(Touches);
        }
    }

    private static Correction Of(PreparedProblem problem, params int[] columns)
    {
        var correction = new Correction();
        foreach (int column in columns)
            correction.Add(column, problem.Weights[column], problem.Signatures[column]);
        return correction;
    }

    private static void AssertConsistent(PreparedProblem problem, int[] syndrome, Correction correction)
    {
        int[] columns = correction.Columns.Span.ToArray();
        Assert.Equal(syndrome, problem.Checks.Times(columns));
        Assert.Equal(
            (Of(problem, columns).Weight, Of(problem, columns).Signature), (correction.Weight, correction.Signature));
    }
}
