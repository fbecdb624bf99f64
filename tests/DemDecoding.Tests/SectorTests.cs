using DemDecoding.Contracts;
using DemDecoding.Models;
using DemDecoding.Sectors;

namespace DemDecoding.Tests;

public class SectorTests
{
    [Fact]
    public void ASurfaceCodeSplitsIntoTwoGraphsOfWhichOneIsTheBasis()
    {
        var sectors = new DecodingProblem(new Fixture("surface-d5").Model).Decompose();

        // Twelve checks of the observable's basis at each of six times, and twelve others at four.
        Assert.Equal((72, 48), (sectors.CheckInBasis.Count(inBasis => inBasis), sectors.CheckInBasis.Count(inBasis => !inBasis)));
        Assert.All(Enumerable.Range(0, sectors.Components.ColumnCount), component =>
            Assert.InRange(sectors.Components.Checks.Column(component).Length, 1, 2));
        Assert.All(Enumerable.Range(0, sectors.Whole.ColumnCount), column =>
            Assert.Equal(Checks(sectors.Whole.Checks, column), sectors.Components.Checks.Times(Checks(sectors.ComponentsOf, column))));
    }

    [Fact]
    public void EveryColumnIsAComponentOrTheSumOfOneFromEachGraph()
    {
        int hyperedges = 0, unsplit = 0;
        for (int seed = 0; seed < 200; seed++)
        {
            var problem = WithSums(new Random(seed));
            var sectors = problem.Decompose();
            Assert.Equal(Enumerable.Range(0, problem.Priors.Length), sectors.Originals.Select(c => sectors.Numbers[c]));
            foreach (var (column, original) in sectors.Originals.Index())
            {
                int[] components = Checks(sectors.ComponentsOf, column);
                Assert.Equal(Checks(problem.Checks, original), Checks(sectors.Whole.Checks, column));
                Assert.Equal(Checks(problem.Checks, original), sectors.Components.Checks.Times(components));
                Assert.Equal(Checks(problem.Observables, original), sectors.Observables.Times(components));
                if (components is [int first, int second])
                {
                    Assert.InRange(sectors.FirstGraphCount, first + 1, second);
                    Assert.Single(sectors.Hyperedges.Of(first).ToArray(), h => (h.Column, h.Partner) == (column, second));
                    hyperedges++;
                }
                else
                {
                    Assert.Equal([column], components);
                    unsplit += Checks(problem.Checks, original).DistinctBy(check => check / 4).Count() == 3 ? 1 : 0;
                }
            }
        }

        Assert.InRange(Math.Min(hyperedges, unsplit), 100, int.MaxValue);
    }

    [Fact]
    public void ReweightingByEventsFollowsItsFormulaAndLeavesNoTraceInTheNextShot()
    {
        int lightened = 0;
        for (int seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            var problem = WithSums(random);
            var sectors = problem.Decompose();
            var weights = new ShotWeights(sectors, [.. sectors.Originals.Select(c => ShotWeights.Of(problem.Weights[c]))]);
            var reweighting = new EventReweighting(sectors, weights);
            foreach (var (shot, syndrome) in problem.Syndromes(random, 10, boost: 2).Index())
            {
                var own = Enumerable.Range(0, problem.Weights.Length).Where(_ => shot % 3 == 2 && random.Next(4) == 0);
                reweighting.Refresh(weights.Load([.. own.Select(c => new ColumnWeight(c, 9 * random.NextSingle()))], 0));
                lightened += reweighting.Load(syndrome).Columns.Length;
                foreach (var (plain, found) in PlainReweighting(sectors, weights, syndrome).Zip(reweighting.Weights))
                    Assert.Equal(plain, Weight.ToNats(found), tolerance: 0.05);
                if (shot % 2 == 0)
                    continue;
                reweighting.Load([]);
                Assert.Equal(weights.Components, reweighting.Weights);
            }
        }

        Assert.InRange(lightened, 100, int.MaxValue);
    }

    [Theory]
    [InlineData("D0 L0, D1, D0 D1 L0", "D0", true)]
    [InlineData("D0 L0, D1 L1, D0 D1 L0 L1", "D0 D1", true)]
    [InlineData("D0 L0, D1, D0 D1", "D0 D1", false)]
    [InlineData("D0 L0, D1, D2 L1, D0 D2 L0 L1, D0 D1 D2 L0 L1", "D0 D1 D2", true)]
    [InlineData("D0 L0, D1 D2", "D0 D1 D2", false)]
    public void EverySectorThatCanChangeTheOutcomeIsInTheBasis(string errors, string basis, bool twoGraphs)
    {
        var sectors = SmallProblems.Parse(errors.Split(',').Select(targets => $"error(0.1) {targets}")).Decompose();
        Assert.Equal(basis, string.Join(' ', sectors.CheckInBasis.Index().Where(c => c.Item).Select(c => $"D{c.Index}")));
        Assert.Equal(twoGraphs, sectors.HasTwoGraphs);
    }

    private static double[] PlainReweighting(Decomposition sectors, ShotWeights weights, int[] syndrome)
    {
        int[] Checks(int component) => sectors.Components.Checks.Column(component).ToArray();
        double Claim(int component) => Math.Exp(-Weight.ToNats(weights.Components[component]) / Checks(component).Length);
        int[] fired = [.. Enumerable.Range(0, sectors.Components.ColumnCount).Where(component =>
            Checks(component).Length <= 4 && Checks(component).All(syndrome.Contains)
            && sectors.Hyperedges.Of(component).ToArray().Any(hyperedge => hyperedge.Partner < sectors.BasisEnd))];
        double[] nats = [.. weights.Components.Select(weight => Weight.ToNats(weight))];
        foreach (int source in fired)
        {
            double claims = Checks(source).Max(check => fired.Where(other => Checks(other).Contains(check)).Sum(Claim));
            foreach (var (column, partner, _) in sectors.Hyperedges.Of(source))
            {
                double given = Math.Max(Weight.ToNats(weights.Columns[column] - weights.Components[source]), 0);
                nats[partner] = Math.Min(nats[partner], given + Math.Log(claims / Claim(source)));
            }
        }

        return nats;
    }

    /// <summary>Three chains of four checks, and errors that are sums of one from each of two or three chains.</summary>
    private static DecodingProblem WithSums(Random random)
    {
        string[][] chains =
        [
            .. from chain in Enumerable.Range(0, 3)
               let d = 4 * chain
               let observable = chain == 0 || random.Next(2) == 0 ? $" L{chain}" : ""
               select new[] { $"D{d}{observable}", $"D{d} D{d + 1}", $"D{d + 1} D{d + 2}", $"D{d + 2} D{d + 3}" },
        ];
        var sums = from sum in Enumerable.Range(0, 8)
                   let some = chains.OrderBy(_ => random.Next()).Take(random.Next(2, 4))
                   select string.Join(' ', some.Select(chain => chain[random.Next(1, 4)]));
        return SmallProblems.Parse(chains.SelectMany(chain => chain).Concat(sums).Select(t => $"error(0.1) {t}"));
    }

    private static int[] Checks(SparseBinaryMatrix matrix, int column) => matrix.Column(column).ToArray();
}
