using System.Text.Json.Nodes;
using DemDecoding.Tests;

namespace DemDecoding.Cli.Tests.Experiments;

public sealed class PostselectionTests : ExperimentTests
{
    /// <summary>D1 heralds half of the flips of L0, which nothing else detects.</summary>
    private const string Heralded = """
        error(0.2) D1 L0
        error(0.1) L0
        error(0.3) D0
        detector(0, 0, 0, 0) D0
        detector(0, 0, 1, 1) D1
        """;

    [Fact]
    public void ACutByTheGapAndTheCurveAgreeWithTheGapsThatPredictWrites()
    {
        string[] shots = ["--dem", Model, "--in", Fixture("dets.b8"), "--in_format", "b8"];
        Run("predict --out_format b8", [.. shots, "--out", Folder["guess"], "--gaps_out", Folder["gaps"]]).Succeeds();
        var kept = File.ReadLines(Folder["gaps"])
            .Zip(File.ReadAllBytes(Folder["guess"]), File.ReadAllBytes(Fixture("obs.b8")))
            .Where(shot => shot.First == "inf" || double.Parse(shot.First, null) >= 3)
            .ToList();

        var result = Json(Run(
            "compare --json --curve --decoders demdec,demdec:min_gap=3 --obs_in_format b8",
            [.. shots, "--obs_in", Fixture("obs.b8"), "--curve_plot", Folder["curve.svg"]]));
        JsonNode whole = result["decoders"]![0]!, cut = result["decoders"]![1]!;
        var onCurve = whole["curve"]!.AsArray().First(point => (double?)point!["min_gap"] is null or >= 3)!;
        var expected = ((long)whole["shots"]! - kept.Count, kept.LongCount(shot => shot.Second != shot.Third));

        Assert.InRange(expected.Item2, 1, (long)whole["errors"]! / 2);
        Assert.Equal([expected, expected], new[] { cut, onCurve }.Select(Losses));
        Assert.Equal((double)expected.Item2 / kept.Count, (double)cut["rate"]!);
        Assert.Equal(0, (long)result["pairs"]![0]!["only_first_wrong"]!);
        Assert.Contains("discarded", Folder.Read("curve.svg"));
    }

    [Fact]
    public void TheCurveOfAResumedSweepIsThatOfOneComparison()
    {
        foreach (int shots in new[] { 1500, 4000 })
            Run($"sweep --curve --seed 2 --max_shots {shots} --dems", Model, "--out", Folder["s.csv"]).Succeeds();
        Assert.Equal(
            Curve(Run("compare --curve --seed 2 --shots 4000 --json --dem", Model)),
            Curve(Run("curve --json", Folder["s.csv"])));
        Assert.Matches("discarded +errors due +errors", Run("curve", Folder["s.csv"]).Succeeds());
        Assert.Contains(",min_gap,errors_due,", Run("curve --csv", Folder["s.csv"]).Succeeds());
        Run("compare --curve --decoders demdec:window=2 --dem", Model).Fails(2, "a decoder with gaps");

        static string Curve(Outcome outcome) => Json(outcome)["decoders"]![0]!["curve"]!.ToString();
    }

    [Theory]
    [InlineData("--postselect_detectors_with_non_zero_4th_coord", false)]
    [InlineData("--postselected_detectors_predicate=coords[2]==np.int8(math.ceil(metadata['level']))", true)]
    public void ADetectorDiscardsItsShotsIntoSintersColumn(string flag, bool needsStim)
    {
        if (needsStim)
            Peers.RequireStim();
        string[] files = ["--dems", Folder.Write("m.dem", Heralded), "--out", Folder["s.csv"]];
        Run("sweep --max_shots 20000 --seed 1 --metadata level=1", files).Succeeds();
        Run($"sweep --max_shots 20000 --seed 1 --metadata level=1 {flag}", files).Succeeds();

        Assert.Equal([20_000, 20_000], Rows("s.csv").Select(row => row.Shots));
        var selected = Rows("s.csv")[1];
        Assert.Equal(0.2, selected.Discards / 20_000.0, tolerance: 0.01);
        Assert.Equal(0.1, (double)selected.Errors / selected.Kept, tolerance: 0.01);
    }

    [Fact]
    public void AMistakeInAPostselectedObservableIsADiscard()
    {
        Peers.RequireStim();
        string model = Folder.Write("m.dem", "error(0.2) L0\nerror(0.1) L1\nerror(0.3) D0 L0");
        var run = Run("compare --json --curve --seed 1 --postselected_observables_predicate index<1 --dem", model);
        var row = Json(run)["decoders"]![0]!;
        Assert.Equal(0.2, (double)row["discards"]! / 10_000, tolerance: 0.015);
        Assert.Equal(0.1, (double)row["rate"]!, tolerance: 0.015);
        Assert.Equal(Losses(row), Losses(row["curve"]![0]!));
        Assert.Equal("index<1", (string)row["metadata"]!["postselect_observables"]!);
    }

    [Fact]
    public void ThePaperPresetHasNoGapToCutBy()
    {
        Run("compare --decoders demdec-paper:min_gap=3 --dem", Model).Fails(2, "finds no gaps");
        Run("compare --decoders demdec-paper --curve --dem", Model).Fails(2, "a decoder with gaps");
    }

    [Fact]
    public void DiscardingEveryShotGivesNoRate()
    {
        string model = Folder.Write("m.dem", "error(1) D0 L0\ndetector(0,0,0,1) D0");
        var run = Run("compare --json --postselect_detectors_with_non_zero_4th_coord --dem", model);
        var row = Json(run)["decoders"]![0]!;
        Assert.Equal((10_000, 0), Losses(row));
        Assert.Null(row["rate"]);
    }

    [Fact]
    public void MistakesAreCountedForEachObservableAsSinterNamesThem()
    {
        string model = Folder.Write("m.dem", "error(0.1) L0\nerror(0.3) L2\nerror(0.4) D0 L1");
        string output = Run(
            "sweep --count_observable_error_combos --max_shots 20000 --seed 1 --dems", model, "--out", Folder["s.csv"])
            .Succeeds();

        var counts = Rows("s.csv")[0].CustomCounts;
        foreach (var (mask, chance) in new[] { ("E__", 0.07), ("__E", 0.27), ("E_E", 0.03) })
            Assert.Equal(chance, counts[$"obs_mistake_mask={mask}"] / 20_000.0, tolerance: 0.01);
        Assert.Matches($"L2 +{counts["obs_mistake_mask=__E"] + counts["obs_mistake_mask=E_E"]}\n", output);
        Assert.Matches("L1 +0\n", output);
    }

    private static string Fixture(string name) => Repository.Fixture("surface-d3", name);

    private static (long Discards, long Errors) Losses(JsonNode row) => ((long)row["discards"]!, (long)row["errors"]!);
}
