using DemDecoding.Graphs;
using DemDecoding.Models;
using DemDecoding.Reduction;
using DemDecoding.Search;
using DemDecoding.Tiers;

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
        var graph = GraphOf(source);
        int[] syndrome = source.Syndromes(random, 1)[0], weights = WeightsOf(source);
        var (elimination, here) = (new Elimination(graph.Packed), new Neighbourhood());
        Assert.True(elimination.Run([.. Enumerable.Range(0, weights.Length)], syndrome));
        here.Load(elimination.Tableau, weights);

        for (int move = 0; move < 200; move++)
        {
            var quotes = Quotes(source, here);
            var harmless = quotes.Where(quote => !quote.Flips);
            Assert.Equal(harmless.Min(), quotes[here.Cheapest(changing: 0, int.MaxValue)]);
            Assert.Equal(quotes.Except(harmless).Min(), quotes[here.Cheapest(changing: 1, int.MaxValue)]);

            var (before, free) = (Chosen(here), random.Next(here.CycleCount));
            here.Move(free);
            int change = Chosen(here).Sum(column => weights[column]) - before.Sum(column => weights[column]);
            Assert.Equal(quotes[free], (change, source.Observables.Times([.. before, .. Chosen(here)]).Length > 0));
            Assert.Equal(change, here.Excess);
            Assert.Equal(syndrome, source.Checks.Times(Chosen(here)));
        }

        here.Keep();
        var (kept, quoted) = (Chosen(here), Quotes(source, here));
        for (int move = 0; move < 20; move++)
            here.Move(random.Next(here.CycleCount));
        Assert.NotEqual(kept, Chosen(here));
        here.Undo();
        Assert.Equal(kept, Chosen(here));
        Assert.Equal(quoted, Quotes(source, here));
    }

    [Fact]
    public void TheBestCorrectionTakesTheLighterSideOfEachCycle()
    {
        // Three separate triangles, the last of which changes the class. Columns 0, 3 and 6 are their short sides.
        var problem = SmallProblems.Parse(
            from triangle in Enumerable.Range(0, 3)
            from targets in new[] { "D0 D1" + (triangle == 2 ? " L0" : ""), "D0 D2", "D1 D2\nshift_detectors 3" }
            select $"error(0.1) {targets}");
        var other = new Solution(GraphOf(problem), WeightsOf(problem));
        var best = new BestCorrection(other.Graph, new Layers(other.Graph, buffer: 1), other.Weights);
        other.Correction.Toggle([0, 4, 5, 7, 8]);
        best.Reset(other);
        other.Clear();
        other.Correction.Toggle([1, 2, 3, 6]);

        Assert.True(best.Merge(best.In(..), other, reach: Weight.Impossible));

        Assert.Equal([0, 3, 6], best.In(..).ToArray().Order());
        Assert.Equal([6, 7, 8], best.Solution.Rivals.Items.Span.ToArray().Order());
        Assert.Equal(Math.Log(9), Weight.ToNats(best.Gap), tolerance: 0.01);
    }

    [Theory]
    [InlineData(20)]
    [InlineData(70)]
    public void ClustersAreTheConnectedComponents(int count)
    {
        var random = new Random(4);
        var graph = GraphOf(SmallProblems.Random(random, checks: 200, columns: 100, mostPrior: 0.1));
        int[] columns = [.. Enumerable.Range(0, graph.ColumnCount).OrderBy(_ => random.Next()).Take(count)];
        Quad[] quads = [];
        quads = graph.Packed.Gather(columns, ref quads).ToArray();

        var clusters = new Clusters(graph.CheckCount);
        clusters.Split(quads);

        Assert.Equal(
            Components(graph.Checks, columns),
            Enumerable.Range(0, clusters.Count).Select(
                cluster => clusters.Members(quads, cluster).ToArray().Select(quad => quad.Column).ToArray()));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    [InlineData(40)]
    public void GatheredRecordsSpellTheirColumns(int mostChecks)
    {
        var random = new Random(mostChecks);
        int[][] shapes = [.. Enumerable.Range(0, 30).Select(_ =>
            Enumerable.Range(0, 50).OrderBy(_ => random.Next()).Take(random.Next(mostChecks + 1)).Order().ToArray())];
        var matrix = SparseBinaryMatrix.FromColumns(
            250, from shift in Enumerable.Range(0, 200) from shape in shapes select shape.Select(check => check + shift));
        ulong[] signatures = [.. Enumerable.Range(0, matrix.ColumnCount).Select(_ => (ulong)random.Next(3) << 62)];
        int[] columns = [.. Enumerable.Range(0, 2000).Select(_ => random.Next(matrix.ColumnCount))];
        Quad[] scratch = [];

        var records = new Queue<Quad>(new PackedColumns(matrix, signatures).Gather(columns, ref scratch).ToArray());

        foreach (int column in columns)
        {
            Quad[] own = [.. Enumerable.Range(0, records.Peek().Following + 1).Select(_ => records.Dequeue())];
            int[] checks = [.. own.SelectMany(quad => new[] { quad.A, quad.B, quad.C, quad.D })];
            Assert.Equal(matrix.Column(column).ToArray(), checks.TakeWhile(check => check != matrix.RowCount));
            Assert.All(checks.Skip(matrix.Column(column).Length), check => Assert.Equal(matrix.RowCount, check));
            Assert.All(own, quad => Assert.Equal((column, signatures[column]), (quad.Column, quad.Signature)));
            Assert.Equal([own[^1]], own.Where(quad => quad.IsLast));
        }

        Assert.Empty(records);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void StencilsGiveBackEachListAndAreStoredOnceIfShared(bool shares)
    {
        var random = new Random(8);
        int[][] lists = [.. Enumerable.Range(0, 5000).Select(_ => Enumerable.Repeat(random.Next(3), random.Next(5)).ToArray())];
        var builder = new StencilBuilder<int>(lists.Length, shares);
        foreach (var (list, items) in lists.Index())
        {
            foreach (int item in items)
                builder.Add(item);
            builder.Close(origin: list * 37 % 1000);
        }

        var stencils = new Stencils<int>(builder);
        int[] starts = [.. lists.Select((_, list) => stencils[list].Start)];

        Assert.Equal(lists, starts.Select(start => stencils.Items[start..stencils.End(start)]));
        Assert.All(
            lists.Index().Where(list => list.Item.Length > 0),
            list => Assert.Equal(list.Index * 37 % 1000, stencils[list.Index].Origin));
        Assert.Equal(1 + (shares ? 3 * 4 : lists.Count(items => items.Length > 0)), starts.Distinct().Count());
    }

    [Fact]
    public void ADistinctListAgreesWithAHashSetAfterItsStampsWrapAround()
    {
        var (random, list) = (new Random(7), new DistinctList(50));
        for (int round = 0; round < 70_000; round++)
        {
            list.Clear();
            if (round % 500 != 0 && Math.Abs(round - ushort.MaxValue) > 3)
                continue;
            int[] Some(int count) => [.. Enumerable.Range(0, count).Select(_ => random.Next(50))];
            int[] barred = Some(5), many = Some(20), single = Some(10), checks = Some(3);
            list.Bar(barred);
            list.Add(many);
            foreach (int item in single)
                list.Add(item, wanted: item % 2 == 0);
            list.Add([new Quad(checks[0], checks[1], checks[2], 50, 0, Following: 0, Signature: 0)], wide: true);
            Assert.Equal(many.Concat(single.Where(item => item % 2 == 0)).Concat(checks).Except(barred), list.Span.ToArray());
        }
    }

    [Fact]
    public void ChecksThatNoColumnTouchesGetNoBufferOfLayers()
    {
        var sparse = SmallProblems.Parse(["error(0.1) D0 L0", "error(0.1) D0 D1", "detector D41"]);
        Assert.InRange(new Layers(GraphOf(sparse), buffer: 6).Count, 2, 42);
    }

    [Fact]
    public void AShortLoopIsAFurtherCheckThatTwoColumnsShare()
    {
        var graph = GraphOf(SmallProblems.Random(new Random(6), checks: 20, columns: 80, mostPrior: 0.1));
        int[][] columns = [.. Enumerable.Range(0, graph.ColumnCount).Select(at => graph.Checks.Column(at).ToArray())];
        double loops = columns.Average(one => columns.Where(other => other != one)
            .Sum(other => Math.Max(one.Intersect(other).Count() - 1, 0)));
        Assert.InRange(loops, 1, 80);
        Assert.Equal(loops, graph.ShortLoops(), tolerance: 1e-9);
    }

    [Fact]
    public void SlabsShareNoCheckAndKeepTheLikeliestFirst()
    {
        var random = new Random(5);
        var ladder = SmallProblems.Parse(
        [
            "repeat 900 {", "error(0.01) D0 D1", "error(0.01) D0 D2", "error(0.01) D1 D3", "shift_detectors 2", "}",
        ]);
        var shortlist = new Shortlist(ladder.Checks.ColumnCount);
        for (int column = 0; column < ladder.Checks.ColumnCount; column++)
            shortlist.Add(column, Weight.OfNats(10 * random.NextDouble()), wanted: random.Next(3) > 0);
        int[] syndrome = [.. Enumerable.Range(0, ladder.Checks.RowCount).Where(_ => random.Next(5) == 0)];

        var slabs = new Slabs(new Layers(GraphOf(ladder), buffer: 1));
        int count = slabs.Split(shortlist, syndrome);

        Assert.InRange(count, 8, 15);
        List<int> checks = [], columns = [], events = [];
        for (int slab = 0; slab < count; slab++)
        {
            int[] own = slabs.Columns(slab).ToArray(), fired = slabs.Syndromes[slab].ToArray();
            Assert.Equal(shortlist.LikeliestFirst().ToArray().Intersect(own), own);
            checks.AddRange(own.SelectMany(column => ladder.Checks.Column(column).ToArray()).Union(fired));
            columns.AddRange(own);
            events.AddRange(fired);
        }

        Assert.Distinct(checks);
        Assert.Equal(shortlist.Columns.ToArray(), columns.Order());
        Assert.Equal(syndrome, events.Order());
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

    private static Graph GraphOf(DecodingProblem problem) =>
        new(problem.Checks, LogicalSignatures.Of(problem.Observables));

    private static int[] WeightsOf(DecodingProblem problem) => [.. problem.Weights.Select(Weight.OfNats)];

    /// <summary>What each move would do to the weight and the class, found by making it and taking it back.</summary>
    private static (int Change, bool Flips)[] Quotes(DecodingProblem problem, Neighbourhood here)
    {
        here.Keep();
        int[] before = Chosen(here), weights = WeightsOf(problem);
        return [.. Enumerable.Range(0, here.CycleCount).Select(free =>
        {
            here.Move(free);
            var (after, excess) = (Chosen(here), here.Excess);
            here.Undo();
            int change = after.Sum(column => weights[column]) - before.Sum(column => weights[column]);
            Assert.Equal(change, excess);
            return (change, problem.Observables.Times([.. before, .. after]).Length > 0);
        })];
    }

    private static int[] Chosen(Neighbourhood here)
    {
        var columns = new IntList();
        here.AppendSolution(columns);
        return columns.Span.ToArray();
    }
}
