using static DemDecoding.Codes.Tests.PauliStrings;

namespace DemDecoding.Codes.Tests;

public class FamilyTests
{
    [Theory]
    [InlineData("surface", 4, 1, 2)]
    [InlineData("surface", 289, 1, 17)]
    [InlineData("toric", 4, 2, 2)]
    [InlineData("toric", 144, 2, 12)]
    [InlineData("color666", 169, 1, 15)]
    [InlineData("color488", 97, 1, 13)]
    [InlineData("color488", 127, 1, 15)]
    [InlineData("xzzx", 113, 1, 15)]
    [InlineData("bb", 72, 12, 6)]
    [InlineData("bb", 90, 8, 10)]
    [InlineData("bb", 108, 8, 10)]
    [InlineData("bb", 144, 12, 12)]
    [InlineData("bb", 288, 12, 18)]
    [InlineData("lcs", 15, 3, 3)]
    [InlineData("lcs", 65, 5, 5)]
    [InlineData("lcs", 175, 7, 7)]
    [InlineData("lcs", 369, 9, 9)]
    [InlineData("ghp", 882, 24, null)]
    public void HasTheStatedParametersAndPairedLogicalOperators(string family, int n, int k, int? d)
    {
        var code = CodeFamily.Named(family).WithQubits(n);
        Assert.Equal((n, k, d), (code.QubitCount, code.LogicalQubitCount, code.Distance));
        string[] logicals = [.. code.LogicalX, .. code.LogicalZ];
        foreach (var (row, first) in logicals.Index())
        {
            Assert.DoesNotContain(true, code.Violations(first));
            Assert.Equal(
                [(row + k) % (2 * k)], Enumerable.Range(0, 2 * k).Where(other => Anticommute(first, logicals[other])));
        }

        Assert.Equal(family == "xzzx", code.ToCss() is null);
        Assert.True(family == "xzzx"
            || !string.Concat(code.LogicalX).Contains('Z') && !string.Concat(code.LogicalZ).Contains('X'));
    }

    [Theory]
    [InlineData("surface", 3, 4, 5, 7)]
    [InlineData("toric", 2, 4, 6)]
    [InlineData("color666", 3, 5, 7)]
    [InlineData("color488", 3, 5, 7, 9)]
    [InlineData("xzzx", 3, 5, 7)]
    [InlineData("bb", 6)]
    [InlineData("lcs", 3, 5, 7)]
    public void SearchFindsTheStatedDistance(string family, params int[] distances)
    {
        foreach (int distance in distances)
        {
            // The lightest logical operator of a CSS code is all X or all Z.
            var code = CodeFamily.Named(family).WithDistance(distance);
            string[] alphabets = family == "xzzx" ? ["XYZ"] : ["X", "Z"];
            Assert.DoesNotContain(alphabets, letters => HasLogical(code, letters, distance - 1));
            Assert.Contains(alphabets, letters => HasLogical(code, letters, distance));
        }
    }

    [Theory]
    [InlineData("color666", 4, 6)]
    [InlineData("color488", 4, 8)]
    [InlineData("surface", 2, 4)]
    public void FacesHaveTheWeightsOfTheLattice(string family, params int[] weights) =>
        Assert.Equal(weights, CodeFamily.Named(family).WithDistance(11).Checks.Select(PauliWeight).Distinct().Order());

    [Fact]
    public void TheHypergraphProductHasTheCirculantColumnOfItsRecipe()
    {
        // The first column of A is x^27, x^54, 1, and x^p has the one of its first column in row -p.
        var checks = CodeFamily.Named("ghp").WithQubits(882).Checks;
        Assert.Equal([63 - 27, 63 + 63 - 54, 2 * 63], Enumerable.Range(0, 441).Where(check => checks[check][0] == 'X'));
    }

    [Theory]
    [InlineData("toric", 5, "distances 2, 4, 6, 8, ..., 100")]
    [InlineData("lcs", 11, "distances 3, 5, 7, 9, with n = 15, 65, 175, 369")]
    [InlineData("bb", 10, "n = 90 or 108")]
    [InlineData("ghp", 24, "n = 882")]
    public void ADistanceThatChoosesNoOneCodeListsTheChoices(string family, int distance, string words) =>
        Assert.Contains(
            words, Assert.Throws<InvalidInputException>(() => CodeFamily.Named(family).WithDistance(distance)).Message);

    [Theory]
    [InlineData("x**3+Y+y^2")]
    [InlineData("x^9 + y^-5 + y^2*x^0")]
    [InlineData("x^3 + y + y^2 + x y + y*x")]
    public void PolynomialsMayBeWrittenInSeveralWays(string a) => Assert.Equal(
        CodeFamily.Named("bb").WithQubits(72).Checks, CodeFamily.BivariateBicycle(6, 6, a, "y^3+x+x^2").Checks);

    [Theory]
    [InlineData("")]
    [InlineData("x +")]
    [InlineData("x3")]
    [InlineData("x*x")]
    [InlineData("x*")]
    [InlineData("x - y")]
    [InlineData("x^99999999999")]
    public void AMalformedPolynomialIsQuoted(string a) =>
        Assert.Contains(
            $"'{a}'", Assert.Throws<InvalidInputException>(() => CodeFamily.BivariateBicycle(6, 6, a, "1")).Message);

    /// <summary>
    /// Grows an operator from its lowest qubit, always by a qubit of the first check that it violates.
    /// </summary>
    private static bool HasLogical(StabilizerCode code, string alphabet, int weight)
    {
        var error = new string('I', code.QubitCount).ToCharArray();
        var violated = new bool[code.CheckCount];
        var checks = Enumerable.Range(0, code.CheckCount);
        var moves = (
            from qubit in Enumerable.Range(0, code.QubitCount)
            from letter in alphabet
            let flipped = checks.Where(check => Anticommute(code.Checks[check][qubit], letter))
            select (Qubit: qubit, Letter: letter, Checks: flipped.ToArray())).ToList();
        var repairs = checks.Select(check => moves.FindAll(move => move.Checks.Contains(check))).ToList();

        bool Try((int Qubit, char Letter, int[] Checks) move, int lowest, int left)
        {
            error[move.Qubit] = move.Letter;
            Array.ForEach(move.Checks, check => violated[check] ^= true);
            bool found = Array.IndexOf(violated, true) is >= 0 and int first
                ? left > 1 && repairs[first].Exists(
                    next => next.Qubit > lowest && error[next.Qubit] == 'I' && Try(next, lowest, left - 1))
                : code.ChangesLogicals(new string(error));
            Array.ForEach(move.Checks, check => violated[check] ^= true);
            error[move.Qubit] = 'I';
            return found;
        }

        return moves.Exists(move => Try(move, move.Qubit, weight));
    }
}
