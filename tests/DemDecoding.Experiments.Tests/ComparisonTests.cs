using System.Numerics;
using DemDecoding.Experiments.Comparisons;
using DemDecoding.Experiments.Statistics;
using DemDecoding.Tests;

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
        var singly = Experiment.Compare(new SweepPoint(point) { MeasuresLatency = true }, 1500, seed: 1).Decoders;

        Assert.Equal(decoder.Seen.Count, calls);
        Assert.Equal(Experiment.Compare(point, 1500, seed: 1).Decoders["errors"][0], singly["errors"][0]);
        Assert.InRange((double)singly["latency_median"][0], double.Epsilon, (double)singly["latency_max"][0]);
    }

    [Fact]
    public void RecordedShotsAreCountedBesideStoredPredictionsAndAddedOnce()
    {
        using var folder = new ScratchFolder();
        var model = DetectorErrorModel.Parse("error(0.1) D0 L0");
        var point = new SweepPoint(new ModelShotSource(model), new() { ["r"] = 1 }, [new ModelDecoder(model)]);
        ShotBatch events = new(2500, 1), truth = new(2500, 1);
        for (int shot = 0; shot < 2500; shot += 10)
            (events[shot, 0], truth[shot, 0]) = (shot % 100 != 0, true);
        var options = new RecordedOptions
        {
            Predictions = { ["never"] = new ShotBatch(2500, 1) },
            StatisticsPath = folder["stats.csv"],
            Threads = 2,
            Warn = Assert.Fail,
        };

        var (decoders, pairs) = Experiment.CompareRecorded(point, (events, truth), options);
        Assert.Equal([25L, 250L], decoders["errors"].Cast<long>());
        Assert.Equal(225L, pairs["only_second_wrong"][0]);
        Assert.Throws<InvalidInputException>(() => Experiment.CompareRecorded(point, (events, truth), options));
        Assert.Equal([2500L, 2500L], Experiment.Load([folder["stats.csv"]])["shots"].Cast<long>());
        Assert.DoesNotContain("source", Experiment.Compare(point, 10, 1).Decoders.Columns.Select(each => each.Name));

        Assert.Contains("2500 shots in the true observables", Refusal((events, truth.Slice(0, 9))));
        Assert.Contains("9 shots in the predictions of never", Refusal((events.Slice(0, 9), truth.Slice(0, 9))));
        Assert.Contains("1 detectors", Refusal((new ShotBatch(2500, 2), truth)));

        string Refusal((ShotBatch, ShotBatch) shots) =>
            Assert.Throws<ArgumentException>(() => Experiment.CompareRecorded(point, shots, options)).Message;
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
