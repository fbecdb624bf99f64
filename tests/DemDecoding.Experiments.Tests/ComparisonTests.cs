using System.Numerics;
using DemDecoding.Experiments.Comparisons;
using DemDecoding.Experiments.Sampling;
using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Tests;

public class ComparisonTests
{
    [Fact]
    public void CountsTheShotsThatOnlyOneDecoderGotWrong()
    {
        Guesser low = new("low", 20), high = new("high", 40);
        var (decoders, pairs) = Experiment.Compare(Coins.Point(32, low, high), 3000, seed: 1);

        var shots = low.Seen.Distinct().Select(shot => (byte)shot).ToList();
        Assert.Equal([3000L, 3000L], decoders["shots"].Cast<long>());
        Assert.Equal(shots.LongCount(shot => shot is >= 20 and < 32), pairs["only_first_wrong"][0]);
        Assert.Equal(shots.LongCount(shot => shot is >= 32 and < 40), pairs["only_second_wrong"][0]);
    }

    [Fact]
    public void EveryDecoderIsWarmedUpAndTheyTakeTurnsToGoFirst()
    {
        List<string> calls = [];
        Guesser[] decoders = [Logging("a"), Logging("b")];
        Experiment.Compare(Coins.Point(32, decoders), 4096, seed: 1);

        Assert.All(decoders, decoder => Assert.True(decoder.Seen.Count > 4096));
        Assert.Equal(["a", "a", "b", "b"], calls.TakeLast(8).Chunk(2).Select(block => block[0]).Order());

        Guesser Logging(string name) => new(name) { BeforeBlock = () => calls.Add(name) };
    }

    [Fact]
    public void ForLatencyEachShotIsDecodedAloneAndCountsTheSame()
    {
        int calls = 0;
        var decoder = new Guesser("a") { BeforeBlock = () => calls++ };
        var point = Coins.Point(32, decoder);
        var singly = Comparison.Run(point, new ShotSequence(point.Source, 1).Take(1500), 1, true, Assert.Fail, default);

        Assert.Equal(decoder.Seen.Count, calls);
        Assert.Equal(Experiment.Compare(point, 1500, seed: 1).Decoders["errors"][0], singly.Totals[0].Errors);
        Assert.Equal(["a"], singly.Latencies.Keys);
    }

    [Fact]
    public void APercentileIsTheLeastTimeThatItsShareKeepsWithin()
    {
        var seconds = Enumerable.Range(1, 2000).Reverse().Select(count => (double)count);
        Assert.Equal(new Latency(1000, 1980, 1998, 2000), Latency.Of(seconds).Per(1e6));
        Assert.Equal(new Latency(1, 2, 2, 2), Latency.Of([2, 1]).Per(1e6));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0, 6)]
    [InlineData(5, 5)]
    [InlineData(27, 86)]
    [InlineData(1500, 900)]
    [InlineData(10_000, 10_250)]
    public void McNemarsTestIsTheExactBinomialTail(int first, int second)
    {
        BigInteger tail = 0, choices = 1;
        for (int count = 0; count <= Math.Min(first, second); count++)
            (tail, choices) = (tail + choices, choices * (first + second - count) / (count + 1));
        double exact = Math.Min(1, 2 * Math.Exp(BigInteger.Log(tail) - (first + second) * Math.Log(2)));
        Assert.Equal(1, new Disagreement("a", "b", first, second).PValue / exact, tolerance: 1e-8);
    }

    [Fact]
    public void McNemarsTestMeetsTheNormalLimitOnMillionsOfShots() =>
        Assert.Equal(0.0455, new Disagreement("a", "b", 50_010_000, 49_990_000).PValue, tolerance: 1e-4);

    [Theory]
    [InlineData(81, 263, 0.2553, 0.3662)]
    [InlineData(15, 148, 0.0624, 0.1605)]
    [InlineData(0, 20, 0, 0.1611)]
    [InlineData(1, 29, 0.0061, 0.1718)]
    public void IntervalsAreWilsons(int errors, int shots, double low, double high)
    {
        Assert.Equal(low, Rate.Of(errors, shots).Low, tolerance: 1e-4);
        Assert.Equal(high, Rate.Of(errors, shots).High, tolerance: 1e-4);
    }
}
