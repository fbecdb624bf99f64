using System.Text.Json.Nodes;
using DemDecoding.Tests;

namespace DemDecoding.Cli.Tests.Experiments;

public sealed class CompareCommandTests : ExperimentTests
{
    /// <remarks>The edges that make up each round's hyperedge come from the round before.</remarks>
    [Fact]
    public void PyMatchingRunsOnACircuitThatDecomposesOnlyWhenUnrolled()
    {
        Peers.RequireStim();
        string circuit = Folder.Write("loop.stim", """
            X_ERROR(0.01) 0 1 2
            REPEAT 20 {
                E(0.01) X0 X1 X2
                MR 0 1 2
                DETECTOR rec[-1]
                DETECTOR rec[-2]
                DETECTOR rec[-3]
                OBSERVABLE_INCLUDE(0) rec[-1]
                X_ERROR(0.01) 0 1 2
            }
            """);
        Assert.Contains("Failed to decompose", Shell("""
            "$DEMDEC_PYTHON" -c "import stim
            stim.Circuit.from_file('loop.stim').detector_error_model(decompose_errors=True)"
            """).Error);
        var rows = Json(Run("compare --json --shots 100 --circuit", circuit))["decoders"]!.AsArray();
        Assert.Contains("pymatching", rows.Select(row => (string)row!["name"]!));
    }

    [Fact]
    public void ACircuitWithNoNoiseIsToldOfWhateverTheDecoder()
    {
        Peers.RequireStim();
        Assert.Contains("any noise?", Run("compare --distance 3 --p 0 --shots 100 --decoders pymatching").Error);
    }

    private static readonly string[] RecordedShots =
    [
        "--dem", Model, "--in", Fixture("dets.b8"), "--in_format", "b8", "--obs_in", Fixture("obs.b8"),
        "--obs_in_format", "b8",
    ];

    [Fact]
    public void OnShotFilesItCountsAsCountMistakesDoes()
    {
        var row = Json(Run("compare --json --threads 3 --decoders demdec-paper", RecordedShots))["decoders"]![0]!;
        Assert.Equal(
            Run("count_mistakes --preset paper", RecordedShots).Succeeds(), $"{row["errors"]} / {row["shots"]}\n");
        Assert.Equal(1500, (int)Json(Run("compare --json --shots 1500", RecordedShots))["decoders"]![0]!["shots"]!);
    }

    [Fact]
    public void WindowsAreASettingThatCountsAsCountMistakesDoes()
    {
        long[] errors = Errors(Run("compare --json --decoders demdec:window=2:commit=1,demdec", RecordedShots));
        Assert.StartsWith($"{errors[0]} / ", Run("count_mistakes --window 2 --commit 1", RecordedShots).Succeeds());
        Assert.NotEqual(errors[0], errors[1]);
    }

    [Fact]
    public void PairsAgreeWithPyMatchingsRecordedPredictions()
    {
        Peers.RequireStim();
        var pair = Json(Run("compare --json --decoders pymatching,pymatching-correlated", RecordedShots))["pairs"]![0]!;
        var shots = Bytes("obs.b8").Zip(Bytes("pymatching.b8"), Bytes("correlated.b8")).ToList();

        Assert.Equal(
            shots.Count(shot => shot.Second != shot.First && shot.Third == shot.First), (int)pair["only_first_wrong"]!);
        Assert.Equal(
            shots.Count(shot => shot.Second == shot.First && shot.Third != shot.First),
            (int)pair["only_second_wrong"]!);

        static byte[] Bytes(string name) => File.ReadAllBytes(Fixture(name));
    }

    [Fact]
    public void GenerateWritesTheShotsThatCompareAndSweepDrawFromTheSameSeed()
    {
        Peers.RequireStim();
        const string Point = "--distance 3 --p 0.01 --basis x --rounds 2d --after_reset_flip_probability 2p --seed 9";
        Run($"generate {Point} --shots 2500 --out", Folder.Root).Succeeds();
        Assert.Equal(["circuit.stim", "dets.b8", "model.dem", "obs.b8"], Folder.Names);
        Assert.Matches(@"(?s)RX[^\n]*\nZ_ERROR\(0.02\).*REPEAT 5", Folder.Read("circuit.stim"));

        var drawn = Errors(Run($"compare {Point} --shots 2500 --json"));
        var read = Errors(Run(
            "compare --json --in_format b8 --obs_in_format b8 --circuit",
            Folder["circuit.stim"], "--in", Folder["dets.b8"], "--obs_in", Folder["obs.b8"]));
        Run($"sweep {Point} --max_shots 2500 --out", Folder["s.csv"]).Succeeds();

        Assert.Equal(3, drawn.Count(errors => errors > 100));
        Assert.Equal(drawn, read);
        Assert.Equal(drawn, Rows("s.csv").Select(row => row.Errors));
    }

    [Fact]
    public void WithNoDecompositionPyMatchingIsLeftOutAndTheRestGoOn()
    {
        Peers.RequireStim();
        string circuit = Folder.Write(
            "c.stim", "X_ERROR(0.1) 0\nM 0\nOBSERVABLE_INCLUDE(0) rec[-1]\nREPEAT 3 {\nDETECTOR rec[-1]\n}");
        var run = Run("compare --json --decoders pymatching,demdec --circuit", circuit);

        Assert.Equal([0], Errors(run));
        Assert.Contains("Left out pymatching", run.Error);
        Assert.Equal(1, Run("compare --decoders pymatching --circuit", circuit).Status);
        Assert.Empty(Run("compare --circuit", circuit).Error);
    }

    [Fact]
    public void ACertainErrorLeavesOutOnlyPyMatching()
    {
        Peers.RequireStim();
        string model = Folder.Write("m.dem", "error(1) D0 L0\nerror(0.1) D1");
        var run = Run("compare --json --decoders pymatching,demdec,pymatching-correlated --dem", model);
        Assert.Equal([0], Errors(run));
        Assert.Contains("probability 1", run.Error);
    }

    [Fact]
    public void GaugeDetectorsNeedTheFlagThatTheRefusalNames()
    {
        Peers.RequireStim();
        string circuit = Folder.Write("c.stim", """
            H 0
            X_ERROR(0.1) 1
            M 0 1
            DETECTOR rec[-2]
            DETECTOR rec[-1]
            OBSERVABLE_INCLUDE(0) rec[-1]
            """);
        foreach (string command in new[] { "compare", "info" })
            Run($"{command} --circuit", circuit).Fails(1, "non-deterministic", "--allow_gauge_detectors");
        Assert.Equal([0, 0, 0], Errors(Run("compare --json --allow_gauge_detectors --circuit", circuit)));
        Assert.Contains("mechanisms: 2", Run("info --allow_gauge_detectors --circuit", circuit).Succeeds());
    }

    [Fact]
    public void SampleDrawsFromTheCircuitAndNotFromItsModel()
    {
        Peers.RequireStim();
        string circuit = Folder.Write(
            "c.stim", "E(0.2) X0\nELSE_CORRELATED_ERROR(0.3) X1\nM 0 1\nDETECTOR rec[-2]\nDETECTOR rec[-1]");
        var shots = Run("sample --shots 20000 --seed 1 --circuit", circuit).Succeeds().TrimEnd().Split('\n');
        Assert.Equal((20_000, 0), (shots.Length, shots.Count("11")));
        Assert.Equal(0.8 * 0.3, shots.Count("01") / 20_000.0, tolerance: 0.015);
    }

    [Fact]
    public void LatencyIsGivenForEachRoundAndChangesNoCount()
    {
        Peers.RequireStim();
        const string Call = "compare --json --shots 1500 --decoders demdec,pymatching-correlated --metadata r=4";
        var singly = Run($"{Call} --latency", RecordedShots);
        Assert.Equal(Errors(Run(Call, RecordedShots)), Errors(singly));
        Assert.All(Json(singly)["decoders"]!.AsArray(), row =>
            Assert.Equal((double)row!["latency_us"]!["p99"]! / 4, (double)row["latency_per_round_us"]!["p99"]!));
    }

    [Fact]
    public void ShotFilesMustMatch()
    {
        string[] shots = RecordedShots[..6];
        Run("compare", shots).Fails(2, "no true observables");
        Run("compare", [.. shots, "--obs_in", Folder.Write("few.01", "0\n1\n")]).Fails(1, "fewer observable records");
        Run("compare --dem", Folder.Write("blind.dem", "error(0.1) D0")).Fails(1, "no observables");
    }

    private static string Fixture(string name) => Repository.Fixture("surface-d3", name);

    private static long[] Errors(Outcome outcome) =>
        [.. ((JsonArray)Json(outcome)["decoders"]!).Select(decoder => (long)decoder!["errors"]!)];
}
