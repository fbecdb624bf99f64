using DemDecoding.Experiments.Extrapolations;
using DemDecoding.Experiments.Rates;
using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Tests;

public class ExtrapolationTests
{
    /// <remarks>With lambda 5, the rate is 1e-12 at d = 3 + 2 ln(1e9) / ln(5) = 28.75.</remarks>
    [Theory]
    [InlineData(new[] { 3, 5, 7 }, 29)]
    [InlineData(new[] { 4, 6, 8 }, 30)]
    [InlineData(new[] { 3, 4, 6 }, 29)]
    public void FindsLambdaAndTheLeastDistanceOfTheSameParity(int[] distances, long distance)
    {
        var fit = Fit(Decaying.Rows(distances, lambda: 5));
        Assert.Equal(5, fit.Fit!.Best.Lambda, tolerance: 1e-3);
        Assert.Equal(distance, fit.Distance);
        Assert.Null(fit.Note);
    }

    [Fact]
    public void TheIntervalCoversTheTruthAsOftenAsItSays()
    {
        var random = new Random(1);
        var intervals = Enumerable.Range(0, 200)
            .Select(_ => Fit(Decaying.Rows([3, 5, 7, 9], lambda: 8, shots: 30_000, random: random)))
            .Select(fit => fit.LambdaInterval!.Value);
        Assert.InRange(intervals.Count(interval => interval.Low < 8 && 8 < interval.High), 182, 199);
    }

    [Fact]
    public void SeveralRoundCountsRemoveTheShareOfTheEnds()
    {
        var rows = Decaying.Rows([3, 5, 7], lambda: 5, rounds: distance => [distance, 3 * distance], endRounds: 4);
        var fit = Fit(rows);
        Assert.Equal(0.001, fit.Codes[0].Rate.Best, tolerance: 1e-6);
        Assert.Equal(5, fit.Fit!.Best.Lambda, tolerance: 0.01);
        Assert.True(Fit(rows.Where((_, index) => index % 2 == 0)).Fit!.Best.Lambda > 5.5);
    }

    [Fact]
    public void ARateForEachLogicalQubitIsThatOfOneObservable()
    {
        var rows = Decaying.Rows([3, 5, 7], lambda: 5, observables: 12);
        Assert.Equal(1 - Math.Pow(0.999, 12), Fit(rows).Codes[0].Rate.Best, tolerance: 1e-8);
        var each = Fit(rows, new() { PerRound = true, PerLogicalQubit = true });
        Assert.Equal(0.001, each.Codes[0].Rate.Best, tolerance: 1e-8);
        Assert.Equal(29, each.Distance);
    }

    [Fact]
    public void ARowWithNoErrorsCountsOnlyWhereSomeWereExpected()
    {
        var rows = Decaying.Rows([3, 5], lambda: 5, shots: 20_000);
        var harmless = Fit([.. rows, .. Decaying.Rows([15], lambda: 5, shots: 20_000)]);
        Assert.Equal(Fit(rows).Fit!.Best.Lambda, harmless.Fit!.Best.Lambda, tolerance: 0.05);

        var telling = Fit([.. rows, Decaying.Rows([7], lambda: 5, shots: 200_000)[0] with { Errors = 0 }]);
        Assert.True(telling.Fit!.Best.Lambda > 10);
        Assert.Contains("poor", telling.Note);
    }

    [Fact]
    public void SaysPlainlyWhenNoDistanceCanBeTrusted()
    {
        var rising = Fit(Decaying.Rows([3, 5, 7], lambda: 0.8));
        Assert.Null(rising.Distance);
        Assert.Contains("Lambda is below 1", rising.Note);

        var floored = Decaying.Rows([3, 5, 7, 9], lambda: 10).Select(row => row with { Errors = row.Errors + 50_000 });
        Assert.Contains("The fit is poor", Fit(floored).Note);

        var unseen = Fit(Decaying.Rows([3, 9, 11], lambda: 10, shots: 10_000));
        Assert.Null(unseen.Fit);
        Assert.Contains("no fit", unseen.Note);
    }

    /// <remarks>From d = 3 to 7, the rate for d rounds falls once lambda is above the root of 7 / 3, 1.53.</remarks>
    [Theory]
    [InlineData(1.25, false)]
    [InlineData(1.5, false)]
    [InlineData(1.6, true)]
    public void GivesADistanceOnlyWhereTheRateForDRoundsFalls(double lambda, bool falls)
    {
        var fit = Fit(Decaying.Rows([3, 5, 7], lambda, describe: (row, _) => row["task"] = "repetition_code:memory"));
        Assert.Equal(lambda, fit.Fit!.Best.Lambda, tolerance: 1e-3);
        Assert.Equal((falls, falls), (fit.Distance is not null, fit.Qubits is not null));
        Assert.Equal(falls, fit.Note?.Contains("The rate for d rounds does not") != true);
    }

    [Fact]
    public void GivesNoDistancePastAFloor()
    {
        var rows = Decaying.Rows([3, 5, 7, 9], lambda: 10);
        Assert.Null(Fit([.. rows[..3], rows[3] with { Errors = 2 * rows[2].Errors }]).Distance);
    }

    [Fact]
    public void MoreRoundCountsNeverLoseAFit()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 20; trial++)
        {
            var rows = Decaying.Rows([3, 5, 7], lambda: 4, shots: 100_000, _ => [5, 6], endRounds: 1, random: random);
            var (low, high) = Fit(rows).DistanceInterval;
            long? alone = Fit(rows.Where((_, index) => index % 2 == 1)).Distance;
            Assert.InRange(alone!.Value, low!.Value - 2, high!.Value + 2);
            Assert.Contains("too close", Fit(rows).Note);
        }
    }

    [Fact]
    public void ARowOfNoRoundsIsLeftOut()
    {
        List<string> warnings = [];
        var rows = Decaying.Rows([3, 5, 7], lambda: 5, rounds: distance => distance == 3 ? [0, 3] : [distance]);
        var fits = Extrapolation.Of(rows.Select(Reading.Of), new() { PerRound = true }, 1e-12, warnings.Add);
        Assert.Equal(29, Assert.Single(fits).Distance);
        Assert.Contains("r=0. It has no rounds", Assert.Single(warnings));
    }

    [Fact]
    public void OfTwoDistancesNeitherIsToBeLeftOut()
    {
        var rows = Decaying.Rows([3, 5], lambda: 5, rounds: _ => [3, 9, 27]);
        string? note = Fit([rows[0], rows[1] with { Errors = 2 * rows[1].Errors }, .. rows[2..]]).Note;
        Assert.Contains("The fit is poor", note);
        Assert.DoesNotContain("Leave out", note);
    }

    [Theory]
    [InlineData(new[] { 3, 5, 7 }, new[] { 17, 49, 97 }, 2L * 29 * 29 - 1)]
    [InlineData(new[] { 3, 5, 7 }, new[] { 7, 19, 37 }, (3L * 29 * 29 + 1) / 4)]
    [InlineData(new[] { 6, 10, 12 }, new[] { 72, 90, 144 }, null)]
    [InlineData(new[] { 3, 5 }, new[] { 17, 49 }, null)]
    public void QubitsAreGivenOnlyForALattice(int[] distances, int[] qubits, long? expected)
    {
        var rows = Decaying.Rows(distances, lambda: 5, describe: (metadata, distance) =>
            metadata["n"] = qubits[Array.IndexOf(distances, distance)]);
        Assert.Equal(expected, Fit(rows).Qubits);
    }

    [Theory]
    [InlineData(new[] { 3, 5, 7 }, new[] { 17, 49, 97 }, 2 * 29 * 29 - 1, false)]
    [InlineData(new[] { 3, 5 }, new[] { 18, 50 }, 2 * 29 * 29, true)]
    [InlineData(new[] { 3, 5, 7 }, new[] { 27, 125, 343 }, 29 * 29 * 29, true)]
    public void ACircuitsQubitsAreAlwaysGiven(int[] distances, int[] qubits, double expected, bool isApproximate)
    {
        var fit = Fit(Decaying.Rows(distances, lambda: 5, describe: (metadata, distance) =>
            (metadata["n"], metadata["qubits"]) = (distance * distance, qubits[Array.IndexOf(distances, distance)])));
        Assert.Equal(expected, fit.Qubits!.Value, 1.0);
        Assert.Equal(isApproximate, $"{fit.Note}".Contains("qubits are approximate"));
    }

    private static Extrapolation Fit(IEnumerable<Tally> rows, RateUnit? unit = null) => Assert.Single(
        Extrapolation.Of(rows.Select(Reading.Of), unit ?? new() { PerRound = true }, 1e-12, Assert.Fail));
}
