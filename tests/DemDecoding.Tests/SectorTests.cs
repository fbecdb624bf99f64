using DemDecoding.Models;
using DemDecoding.Sectors;

namespace DemDecoding.Tests;

public class SectorTests
{
    [Fact]
    public void ASurfaceCodeSplitsIntoTwoGraphsOfWhichOneLeads()
    {
        var split = new SplitProblem(new DecodingProblem(new Fixture("surface-d5").Model));

        // Twelve checks of the observable's basis at each of six times, and twelve others at four.
        Assert.Equal((72, 48), (split.Leads.Count(leads => leads), split.Leads.Count(leads => !leads)));
        Assert.All(Enumerable.Range(0, split.Parts.ColumnCount), part =>
        {
            Assert.InRange(split.Parts.Checks.Column(part).Length, 1, 2);
            Assert.Equal(Checks(split.Parts.Checks, part), split.Whole.Checks.Times(Checks(split.Pieces, part)));
        });
        Assert.All(Enumerable.Range(0, split.Whole.ColumnCount), column =>
            Assert.Equal(Checks(split.Whole.Checks, column), split.Parts.Checks.Times(Checks(split.PartsOf, column))));
    }

    [Theory]
    [InlineData("D0 L0, D1, D0 D1 L0", "D0", true)]
    [InlineData("D0 L0, D1 L1, D0 D1 L0 L1", "D0 D1", true)]
    [InlineData("D0 L0, D1, D0 D1", "D0 D1", false)]
    [InlineData("D0 L0, D1, D2 L1, D0 D2 L0 L1, D0 D1 D2 L0 L1", "D0 D1 D2", true)]
    [InlineData("D0 L0, D1 D2", "D0 D1 D2", false)]
    public void EverySectorThatCanChangeTheOutcomeLeads(string errors, string leading, bool twoSides)
    {
        var split = new SplitProblem(SmallProblems.Parse(errors.Split(',').Select(targets => $"error(0.1) {targets}")));
        Assert.Equal(leading, string.Join(' ', split.Leads.Index().Where(c => c.Item).Select(c => $"D{c.Index}")));
        Assert.Equal(twoSides, split.HasTwoSides);
    }

    private static int[] Checks(SparseBinaryMatrix matrix, int column) => matrix.Column(column).ToArray();
}
