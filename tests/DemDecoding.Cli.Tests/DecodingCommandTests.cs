using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using DemDecoding.Tests;

namespace DemDecoding.Cli.Tests;

public sealed class DecodingCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly string chain;

    public DecodingCommandTests() =>
        chain = folder.Write("m.dem", "error(0.1) D0 L0\nerror(0.1) D0 D1 L1\nerror(0.1) D1 L2\n");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void PredictHasPyMatchingsDefaultsAndFlags()
    {
        Assert.Equal("000\n100\n001\n010\n", Demdec.Pipe([0, 1, 2, 3], "predict", "--dem", chain).Succeeds());
        Assert.Equal("shot L1\nshot\n", Demdec.Pipe(
            "shot L2 D0 D1\nshot L0\n", "predict", $"--dem={chain}", "--in_format=dets", "--out_format", "dets",
            "--in_includes_appended_observables", "--enable_correlations").Succeeds());
    }

    [Fact]
    public void CountMistakesHasPyMatchingsDefaultsAndFlags()
    {
        var appended = Demdec.Pipe(
            "10100\n11011\n00000\n", "count_mistakes", "--dem", chain, "--in_includes_appended_observables", "--time");
        Assert.Equal("1 / 3\n", appended.Succeeds());
        Assert.Matches(@"^Total decoding time: \d+us\nDecoding time per shot: [\d.]+us\n$", appended.Error);

        string truths = folder.Write("obs.01", "000\n000\n");
        Demdec.Pipe("10\n01\n", "count_mistakes", "--dem", chain, "--obs_in", truths, "--out", folder["count"]).Succeeds();
        Assert.Equal("2 / 2\n", folder.Read("count"));
    }

    [Fact]
    public void TheFixtureIsDecodedBetterThanByPyMatchingAndWithNoWarning()
    {
        var run = Demdec.Run(
            "count_mistakes", "--dem", Fixture(5, "model.dem"), "--in", Fixture(5, "dets.b8"), "--in_format", "b8",
            "--obs_in", Fixture(5, "obs.b8"), "--obs_in_format", "b8");
        int theirs = File.ReadAllBytes(Fixture(5, "pymatching.b8")).Zip(File.ReadAllBytes(Fixture(5, "obs.b8")))
            .Count(shot => shot.First != shot.Second);
        string[] counts = run.Succeeds().Split(" / ");
        Assert.InRange(int.Parse(counts[0], CultureInfo.InvariantCulture), theirs / 2, theirs);
        Assert.Equal(("8192\n", ""), (counts[1], run.Error));
    }

    [Fact]
    public void SettingsReachTheDecoderAndItsFindingsReachTheirFiles()
    {
        byte[] shots = File.ReadAllBytes(Fixture(3, "dets.b8"))[..900];
        var run = Demdec.Pipe(
            shots, "predict", "--dem", Fixture(
                3, "model.dem"), "--out_format", "b8", "--preset", "paper", "--iterations", "2",
            "--alpha", "2.5", "--theta", "0.9", "--schedule", "layered", "--order", "1", "--budget", "7", "--threads", "2",
            "--stats_out", folder["stats.json"], "--gaps_out", folder["gaps.txt"]);

        var options = DecoderOptions.Paper with { Iterations = 2, Alpha = 2.5, Theta = 0.9, Schedule = Schedule.Layered, Order = 1, Budget = 7 };
        var (predictions, gaps) = (new ShotBatch(300, 1), new double[300]);
        var expected = new Decoder(DetectorErrorModel.Load(Fixture(3, "model.dem")), options)
            .DecodeBatch(new ShotBatch(shots, 300, 24), predictions, gaps);
        Assert.Equal(predictions.Bytes.ToArray(), run.Bytes);
        Assert.Equal(gaps.Select(gap => $"{gap:G6}".Replace("Infinity", "inf")), File.ReadAllLines(folder["gaps.txt"]));
        var json = JsonNode.Parse(folder.Read("stats.json"))!;
        string[] keys = ["shots", "post_processed", "mean_unreliable", "mean_free", "stage1_failures", "stage2_failures", "mean_iterations_converged", "over_budget"];
        Assert.Equal(
            [300, expected.PostProcessed, expected.MeanUnreliable, expected.MeanFree, expected.Stage1Failures, expected.Stage2Failures, expected.MeanIterationsConverged, 0],
            keys.Select(key => (double)json[key]!));
    }

    [Fact]
    public void AnUnexplainedShotIsNumberedAcrossBatchesOrCounted()
    {
        byte[] shots = new byte[40_000];
        shots[39_000] = 1;
        string[] call = ["predict", "--dem", folder.Write("pair.dem", "error(0.1) D0 D1 L0"), "--threads", "1"];
        Demdec.Pipe(shots, call).Fails(1, "shot 39000 ", "another model", "--allow_unexplained");
        var allowed = Demdec.Pipe(shots, [.. call, "--allow_unexplained"]);
        Assert.Equal(40_000, allowed.Succeeds().Count('\n'));
        Assert.Contains("cannot explain 1 of the 40000 shots", allowed.Error);
    }

    [Theory]
    [InlineData("000\n", "fewer observable records (1)")]
    [InlineData("000\n000\n000\n", "more observable records than the 2 shots")]
    [InlineData("0\n0\n", "The model has 3 observables")]
    public void ObservablesMustMatchTheShots(string truths, string words) =>
        Demdec.Pipe("00\n00\n", "count_mistakes", "--dem", chain, "--obs_in", folder.Write("obs", truths)).Fails(
            1, words);

    [Theory]
    [InlineData("01", "10100\n")]
    [InlineData("b8", "\u0005")]
    [InlineData("hits", "0,2\n")]
    [InlineData("dets", "shot D0 L0\n")]
    public void AppendedObservablesNeedTheirFlag(string format, string shots) =>
        Demdec.Pipe(shots, "predict", "--dem", chain, "--in_format", format).Fails(
            1, "add --in_includes_appended_observables");

    [Fact]
    public void AppendedObservablesAreNoticedEvenWhenTheSizeFits()
    {
        byte[] shots =
            [.. File.ReadAllBytes(Fixture(3, "dets.b8")).Chunk(3).Zip(File.ReadAllBytes(Fixture(3, "obs.b8")))
            .Take(600).SelectMany(shot => shot.First.Append(shot.Second))];
        Demdec.Pipe(shots, "predict", "--dem", Fixture(3, "model.dem")).Fails(
            1, "Add --in_includes_appended_observables");
    }

    [Fact]
    public void ShotsOfAnotherModelDrawAWarningEvenWhenTheSizeFits() => Assert.Contains(
        "another model",
        Demdec.Pipe(File.ReadAllBytes(Fixture(7, "dets.b8"))[..8400], "predict", "--dem", Fixture(5, "model.dem")).Error);

    [Fact]
    public void ObservablesThatAreMissingFromSparseShotsDrawAWarning() => Assert.Contains(
        "No true observable",
        Demdec.Pipe(string.Concat(Enumerable.Repeat("shot D0\n", 20)), "count_mistakes", "--dem", chain, "--in_format", "dets", "--in_includes_appended_observables").Error);

    [Fact]
    public void AnEmptyInputDrawsAWarning() => Assert.Contains("no shots", Demdec.Run("predict", "--dem", chain).Error);

    [Fact]
    public void AnUndetectableErrorDrawsAWarning() =>
        Assert.Contains("undetectable", Demdec.Run("predict", "--dem", folder.Write("u.dem", "error(0.1) L0")).Error);

    [Fact]
    public void TheWarmUpCompilesEachKernel()
    {
        Assert.Contains(WarmUp.Kernels(), kernel => kernel.Name == "Cheapest");
        Assert.All(WarmUp.Kernels(), kernel => RuntimeHelpers.PrepareMethod(kernel.MethodHandle));
    }

    [Fact]
    public void TheRehearsalExplainsItsShotsAndSearchesSome()
    {
        var statistics = WarmUp.Rehearse();
        Assert.Equal(0, statistics.Unexplained);
        Assert.InRange(statistics.PostProcessed, 1, statistics.Shots);
    }

    private static string Fixture(int distance, string name) => Repository.Fixture($"surface-d{distance}", name);
}
