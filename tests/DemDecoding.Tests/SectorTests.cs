using DemDecoding.Models;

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
        {
            Assert.InRange(sectors.Components.Checks.Column(component).Length, 1, 2);
            Assert.Equal(Checks(sectors.Components.Checks, component), sectors.Whole.Checks.Times(Checks(sectors.Alone, component)));
        });
        Assert.All(Enumerable.Range(0, sectors.Whole.ColumnCount), column =>
            Assert.Equal(Checks(sectors.Whole.Checks, column), sectors.Components.Checks.Times(Checks(sectors.ComponentsOf, column))));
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

    private static int[] Checks(SparseBinaryMatrix matrix, int column) => matrix.Column(column).ToArray();
}
