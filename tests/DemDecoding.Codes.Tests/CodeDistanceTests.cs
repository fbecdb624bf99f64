using static DemDecoding.Codes.Tests.PauliStrings;

namespace DemDecoding.Codes.Tests;

public class CodeDistanceTests
{
    [Theory]
    [InlineData("surface", 121, true)]
    [InlineData("toric", 64, true)]
    [InlineData("color666", 37, true)]
    [InlineData("color488", 49, true)]
    [InlineData("xzzx", 25, true)]
    [InlineData("lcs", 175, true)]
    [InlineData("bb", 72, true)]
    [InlineData("bb", 288, false)]
    public void FindsThePublishedDistanceWithALogicalOperator(string family, int qubits, bool proves)
    {
        var code = CodeFamily.Named(family).WithQubits(qubits);
        var found = code.FindDistance(maxTries: 40);
        Assert.Equal((code.Distance, proves), (found.Distance, found.IsExact));
        Assert.Equal(found.Distance, PauliWeight(found.Logical));
        Assert.DoesNotContain(true, code.Violations(found.Logical));
        Assert.True(code.ChangesLogicals(found.Logical));
    }

    [Fact]
    public void AgreesWithEnumerationOnRandomCodes()
    {
        var random = new Random(1);
        HashSet<int> seen = [];
        for (int trial = 0; trial < 40; trial++)
        {
            int qubits = random.Next(4, 9);
            List<string> checks = [];
            while (checks.Count < qubits - 1)
            {
                string next = new(random.GetItems<char>("IXYZXYZ", qubits));
                if (!checks.Exists(check => Anticommute(check, next)))
                    checks.Add(next);
            }

            var code = StabilizerCode.FromChecks(checks);
            int least = Enumerable.Range(1, qubits).First(weight => All(qubits, weight)
                .Any(error => code.ChangesLogicals(error) && !code.Violations(error).Contains(true)));
            var found = code.FindDistance();
            Assert.Equal((least, true), (found.Distance, found.IsExact));
            seen.Add(least);
        }

        Assert.Superset(new HashSet<int> { 1, 2 }, seen);
    }

    [Theory]
    [InlineData(11, true)]
    [InlineData(3, true)]
    [InlineData(5, false)]
    public void AStatedDistanceIsCorrected(int stated, bool warns)
    {
        var code = StabilizerCode.FromChecks(CodeFamily.Named("color666").WithDistance(5).Checks, stated);
        Assert.Equal("[[19,1,5]]", code.ToString());
        Assert.Equal(warns, code.Warnings.Any(warning => warning.Contains($"is 5 (exact), not {stated}")));
    }

    [Fact]
    public void ABicycleCodeOfOnesOwnIsCheckedToo() =>
        Assert.Equal(6, CodeFamily.BivariateBicycle(6, 6, "x^3+y+y^2", "y^3+x+x^2", distance: 8).Distance);

    [Fact]
    public void AStateHasNoDistance() => Assert.Contains(
        "no logical qubit",
        Assert.Throws<InvalidInputException>(() => StabilizerCode.FromChecks(["XX", "ZZ"]).FindDistance()).Message);
}
