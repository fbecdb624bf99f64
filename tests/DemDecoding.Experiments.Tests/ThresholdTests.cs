using DemDecoding.Experiments.Rates;
using DemDecoding.Experiments.Statistics;
using DemDecoding.Experiments.Thresholds;

namespace DemDecoding.Experiments.Tests;

public class ThresholdTests
{
    [Fact]
    public void RecoversAKnownThresholdAndExponent()
    {
        var fit = Estimate(Synthetic.Rows(Synthetic.Near, shots: 3_000_000)).Fit!;
        Assert.Equal(Synthetic.Threshold, fit.Threshold, tolerance: 2e-5);
        Assert.Equal(Synthetic.Nu, fit.Nu, tolerance: 0.07);
    }

    [Fact]
    public void TheIntervalIsAsWideAsRepeatedExperimentsScatter()
    {
        var fits = Enumerable.Range(1, 300).Select(seed =>
            ScalingFit.Find(Measurement.In(Group(Synthetic.Rows(Synthetic.Near, seed: seed))[0]), 0.008, 1));
        double[] thresholds = [.. fits.Select(fit => fit.Threshold).Order()];
        var estimates = Enumerable.Range(1, 5).Select(seed => Estimate(Synthetic.Rows(Synthetic.Near, seed: seed)))
            .ToList();

        double width = estimates.Average(estimate => estimate.High - estimate.Low)!.Value;
        Assert.InRange(width / (thresholds[292] - thresholds[7]), 0.85, 1.35);
        Assert.InRange(
            estimates.Count(estimate => estimate.Low < Synthetic.Threshold && Synthetic.Threshold < estimate.High),
            4,
            5);
    }

    [Fact]
    public void LeavesOutErrorRatesFarFromTheCrossing()
    {
        var estimate = Estimate(
            Synthetic.Rows([0.0001, 0.001, 0.003, .. Synthetic.Near, 0.012, 0.02, 0.05], shots: 500_000));
        Assert.InRange(Synthetic.Threshold, estimate.Low!.Value, estimate.High!.Value);
        Assert.Equal(Synthetic.Near, estimate.Fitted.Select(point => point.P).Distinct());
    }

    [Theory]
    [InlineData(new[] { 0.004, 0.005, 0.006, 0.007 }, "Add higher error rates")]
    [InlineData(new[] { 0.009, 0.01, 0.011 }, "Add lower error rates")]
    [InlineData(new[] { 0.007 }, "at least two error rates")]
    public void SaysSoWhenTheCurvesDoNotCross(double[] errorRates, string advice)
    {
        var estimate = Estimate(Synthetic.Rows(errorRates));
        Assert.Null(estimate.Fit);
        Assert.Contains(advice, estimate.Note);
    }

    [Fact]
    public void DistancesMayBeSampledAtDifferentErrorRates()
    {
        var rows = Synthetic.Rows(Synthetic.Near).Take(5)
            .Concat(Synthetic.Rows([0.0071, 0.0075, 0.008, 0.0085]).Skip(4));
        Assert.Equal(Synthetic.Threshold, Estimate(rows).Fit!.Threshold, tolerance: 2e-4);
    }

    [Fact]
    public void MetadataPartsSeriesUnlessItFollowsTheDistance()
    {
        var rows = new[] { ("x", 1), ("z", 1), ("z", 10) }.SelectMany(kind =>
            Synthetic.Rows(Synthetic.Near, describe: (metadata, distance) =>
            {
                (metadata["b"], metadata["bias"]) = kind;
                (metadata["r"], metadata["k"], metadata["name"]) = (3 * distance, distance / 7, $"{kind} {distance}");
            }));
        var series = Group(rows);
        Assert.Equal(
            ["a (b=x, bias=1)", "a (b=z, bias=1)", "a (b=z, bias=10)"], series.Select(one => one.Label));
        Assert.All(series, one => Assert.Equal(15, one.Points.Count));
    }

    [Fact]
    public void DifferentExperimentsAtOnePlaceAreNeverPooled()
    {
        var rows = Synthetic.Rows(Synthetic.Near).Concat(Synthetic.Rows(Synthetic.Near, seed: 2));
        Assert.Contains("Two different experiments", Assert.Throws<InvalidInputException>(() => Group(rows)).Message);
    }

    [Theory]
    [InlineData("a", "d=6,n=72", "d=10,n=90", "d=10,n=108")]
    [InlineData("a (b=x)|a (b=z)", "d=5,b=x", "d=5,b=z")]
    [InlineData("a (n=882)|a (n=1270)", "n=882", "n=1270")]
    public void RowsOfOneDistanceOrOfNoneArePartedByWhatDiffers(string labels, params string[] codes)
    {
        var rows =
            from code in codes
            from p in new[] { "p=0.1", "p=0.2" }
            let metadata = new Metadata(Term.ToJson(Term.Split($"{p},{code}".TrimEnd(','))!))
            select new Tally("a", metadata.Json, metadata) { Shots = 100 };
        Assert.Equal(labels.Split('|'), Group(rows).Select(series => series.Label));
    }

    [Fact]
    public void TwoCodesOfOneDistanceAreFittedTogetherAndTheFitSaysSo()
    {
        var twin = Synthetic.Rows(Synthetic.Near, seed: 2, describe: (metadata, _) => metadata["n"] = 108)[5..10];
        var others = Synthetic.Rows(Synthetic.Near, describe: (metadata, distance) => metadata["n"] = 10 * distance);
        var estimate = Estimate([.. others, .. twin]);

        Assert.Equal(Synthetic.Threshold, estimate.Fit!.Threshold, tolerance: 2e-4);
        Assert.Equal(20, estimate.Fitted.Count);
        Assert.Equal("d=5,7,9 n=50,70,90,108", estimate.Series.Pooled);
    }

    [Fact]
    public void RowsOfTwoVersionsAreNeverPooled()
    {
        var rows = Synthetic.Rows(Synthetic.Near, describe: (metadata, distance) =>
            metadata["settings"] = distance < 9 ? "0.1.0 fast order=1" : "0.2.0 fast");
        Assert.Equal(["a (version 0.1.0)", "a (version 0.2.0)"], Group(rows).Select(series => series.Label));
    }

    [Fact]
    public void WhatDiffersBetweenDecodersIsNamed()
    {
        var rows = new[] { "x", "z" }.SelectMany(basis =>
            Synthetic.Rows([0.007], decoder: basis, describe: (metadata, _) => metadata["basis"] = basis));
        Assert.Equal(["x (basis=x)", "z (basis=z)"], Group(rows).Select(series => series.Label));
    }

    [Fact]
    public void DiscardedShotsDoNotCount()
    {
        var row = Synthetic.Rows([0.007])[0] with { Shots = 1000, Errors = 10, Discards = 500 };
        Assert.Equal(0.02, Group([row])[0].Points[0].Rate?.Best);
    }

    private static List<Series> Group(IEnumerable<Tally> rows) =>
        new SeriesGrouping("p", "d").Group(rows.Select(Reading.Of), new RateUnit(), Assert.Fail);

    private static ThresholdEstimate Estimate(IEnumerable<Tally> rows) =>
        ThresholdEstimate.Of(Assert.Single(Group(rows)));
}
