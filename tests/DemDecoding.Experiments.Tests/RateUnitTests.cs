using System.Text.Json.Nodes;
using DemDecoding.Experiments.Rates;
using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Tests;

public class RateUnitTests
{
    [Theory]
    [InlineData(0.01, 9, 1)]
    [InlineData(0.002, 12, 12)]
    [InlineData(1e-12, 5, 2)]
    public void ARatePerRoundCompoundsBackToTheRatePerShot(double flip, int rounds, int observables)
    {
        decimal odd = 0, right = 1, rightInARound = 1;
        for (int round = 0; round < rounds; round++)
            odd += (decimal)flip * (1 - 2 * odd);
        for (int observable = 0; observable < observables; observable++)
            (right, rightInARound) = (right * (1 - odd), rightInARound * (1 - (decimal)flip));

        var perShot = new Rate((double)(1 - right), 0, 1);
        var whole = new Conversion(rounds, observables, Qubits: 1);
        Assert.Equal(1, whole.Apply(perShot).Best / (double)(1 - rightInARound), tolerance: 1e-9);
        Assert.Equal(1, whole.Undo((double)(1 - rightInARound)) / perShot.Best, tolerance: 1e-9);
        Assert.Equal(1, (whole with { Qubits = observables }).Apply(perShot).Best / flip, tolerance: 1e-9);
    }

    [Fact]
    public void ARateAboveAHalfIsNeverClampedAndNeedsItsObservablesStated()
    {
        Reading[] rows =
        [
            Reading.Of(new Tally("a", "1", new Metadata(new JsonObject { ["r"] = 6 })) { Shots = 1000, Errors = 700 }),
        ];
        List<string> warnings = [];
        var assumed = Assert.Single(rows.In(new() { PerRound = true }, warnings.Add));
        Assert.Null(assumed.Rate);
        Assert.Contains("--observables", assumed.Note);
        Assert.Contains("to have one observable", Assert.Single(warnings));

        // sinter.shot_error_rate_to_piece_error_rate(0.7, pieces=6, values=12)
        var stated = Assert.Single(rows.In(new() { PerRound = true, Observables = 12 }, Assert.Fail));
        Assert.Equal(0.18940968451736861, stated.Rate!.Value.Best, tolerance: 1e-12);
    }
}
