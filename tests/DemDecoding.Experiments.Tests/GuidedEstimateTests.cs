using DemDecoding.Experiments.Estimates;
using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Tests;

public sealed class GuidedEstimateTests
{
    private static readonly MajorityVote Fair = new((21, 0.05)), Biased = new((21, 0.05)) { Bias = 2 };

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void TheIntervalCoversTheRateOfABetterOrAWorseDecoderThanTheGuide(bool better)
    {
        var (guide, decoder) = better ? (Biased, Fair) : (Fair, Biased);
        var rates = Enumerable.Range(1, 20)
            .Select(seed => Estimate(decoder, guide, 60_000, seed)[1].Verdict.Rate).OfType<Rate>().ToList();
        Assert.True(Biased.Exact > 5 * Fair.Exact);
        Assert.Equal(20, rates.Count);
        Assert.InRange(rates.Count(rate => rate.Low < decoder.Exact && decoder.Exact < rate.High), 17, 20);
        Assert.InRange(rates.Average(rate => rate.Best) / decoder.Exact, 0.85, 1.15);
    }

    [Fact]
    public void AGuideThatCanBeSampledStillLeads()
    {
        MajorityVote guide = new((5, 0.2)) { Bias = 2 }, decoder = new((5, 0.2));
        var estimates = Estimate(decoder, guide, 100_000);
        Assert.Equal([Verdict.BySampling, "splitting, guided by vote2"], estimates.Select(row => row.Verdict.Method));
        var (best, low, high) = estimates[1].Verdict.Rate!.Value;
        Assert.InRange(decoder.Exact, low, high);
        Assert.InRange(best / decoder.Exact, 0.9, 1.1);
    }

    [Theory]
    [InlineData(4, 0, "did not come back")]
    [InlineData(0, 4, "cannot lead")]
    public void ADecoderThatIsAHundredTimesWorseOrBetterGetsNoNumber(int bias, int guideBias, string complaint)
    {
        MajorityVote decoder = new((21, 0.05)) { Bias = bias }, guide = new((21, 0.05)) { Bias = guideBias };
        var verdict = Estimate(decoder, guide, 20_000)[1].Verdict;
        Assert.Null(verdict.Rate);
        Assert.Contains(complaint, verdict.Note);
    }

    [Fact]
    public void AGuideWithNoNumberGivesNone() => Assert.Equal(
        "Its guide, vote, has no confident number.", Estimate(Biased, Fair, 20_000, guideShots: 100)[1].Verdict.Note);

    [Theory]
    [InlineData("oracle", "The guide 'oracle' is not among the decoders of the point d=21 p=0.05: vote.")]
    [InlineData(null, "no guide is named")]
    public void AGuideMustBeOneOfTheDecoders(string? guide, string complaint) => Assert.Contains(
        complaint,
        Assert.Throws<ArgumentException>(
            () => Experiment.Estimate(Fair.Point(), new() { Guide = guide, GuideShots = 10 })).Message);

    private static RateEstimate[] Estimate(
        MajorityVote decoder, MajorityVote guide, long trials, int seed = 1, long guideShots = 30_000)
    {
        var options = new EstimateOptions { MaxShots = trials, Seed = (ulong)seed, Threads = 1 };
        var estimator = new Estimator(
            decoder.Point(guide), options with { Guide = guide.Name, GuideShots = guideShots }, null, default);
        return [.. estimator.Decoders.Select(next => estimator.Estimate(next))];
    }
}
