using System.Text.Json.Nodes;
using DemDecoding.Experiments.Postselection;
using DemDecoding.Experiments.Statistics;
using DemDecoding.Tests;

namespace DemDecoding.Cli.Tests.Experiments;

public sealed class HardwareTests : ExperimentTests
{
    /// <summary>A repetition code that starts in random states, and whose first two data qubits are bad.</summary>
    private const string Device = """
        import os, numpy as np, stim
        for d in 3, 5:
            for r in 3, 6:
                made = stim.Circuit.generated("repetition_code:memory", distance=d, rounds=r,
                    before_round_data_depolarization=0.04, before_measure_flip_probability=0.02)
                first, rest = str(made).split("\n", 1)
                flips = " ".join(f"sweep[{q}] {2 * q}" for q in range(d))
                guess = stim.Circuit(f"{first}\nCX {flips}\n{rest}")
                bits = np.random.default_rng(r).integers(0, 2, (3000, d)).astype(bool)
                noisy = stim.Circuit(f"{first}\n{rest}".replace("MR ", "X_ERROR(0.2) 0 2\nMR "))
                raw = noisy.compile_sampler(seed=d * r).sample(3000)
                raw ^= np.hstack([np.tile(bits[:, 1:] ^ bits[:, :-1], r), bits])
                events, truth = guess.compile_m2d_converter().convert(
                    measurements=raw, sweep_bits=bits, separate_observables=True)
                os.mkdir(run := f"d{d}_r{r}")
                guess.to_file(f"{run}/circuit.stim")
                guess.detector_error_model().to_file(f"{run}/model.dem")
                for name, rows in ("measurements", raw), ("sweep", bits), ("events", events), ("truth", truth):
                    np.packbits(rows, axis=1, bitorder="little").tofile(f"{run}/{name}.b8")
        """;

    [Fact]
    public void ThePageGoesFromMeasurementsToLambda()
    {
        MakeDevice();
        string[] pieces = File.ReadAllText(Path.Join(Repository.Root, "docs", "hardware.md")).Split("```");
        string script = string.Concat(pieces.Where(piece => piece.StartsWith("sh\n", StringComparison.Ordinal))
            .Select(piece => piece[3..]));
        string printed = Shell($"demdec() {{ \"$DEMDEC\" \"$@\"; }}\n{script}").Succeeds();
        Assert.Contains("errors per round", printed);
        Assert.Matches(@"given model .*\nD\d+ \([13], \d\)", printed);
        Assert.All(["decay.png", "fit.png", "learned.dem"], name => Assert.Contains(name, Folder.Names));

        var errors = Rows("stats.csv").ToLookup(row => row.Decoder, row => row.Errors);
        Assert.InRange(errors["demdec+learned"].Sum(), 1, 0.95 * errors["demdec"].Sum());
        var series = Json(Run("extrapolate --json --decoders demdec+learned", Folder["stats.csv"]))["series"]![0]!;
        double[] rates = [.. series["rates"]!.AsArray().Select(rate => (double)rate!["rate"]!)];
        Assert.Equal(rates[0] / rates[1], (double)series["lambda"]!, 0.05);
    }

    [Fact]
    public void MeasurementsGiveWhatStimsEventsDo()
    {
        MakeDevice();
        string[] raw = ["--circuit", Of("circuit.stim"), "--measurements", Of("measurements.b8")];
        string[] swept = [.. raw, "--sweep", Of("sweep.b8")], events = ["--dem", Of("model.dem"), "--in", Of("events.b8")];
        Assert.Equal(Run("predict", events).Succeeds(), Run("predict", swept).Succeeds());
        string counted = Run("count_mistakes --in_format b8 --obs_in_format b8 --obs_in", [Of("truth.b8"), .. events]).Succeeds();
        Assert.Equal(counted, Run("count_mistakes --dem", [Of("model.dem"), .. swept]).Succeeds());
        var compared = Json(Run("compare --json --dem", [Of("model.dem"), .. swept]));
        Assert.Equal($"{compared["decoders"]![0]!["errors"]} / 3000\n", counted);

        Assert.Contains("--sweep", Run("predict", raw).Error);
        Run("predict --sweep", [Folder.Write("few.b8", new byte[9]), .. raw]).Fails(1, "few.b8 ends after 9 shots");
        Run("predict --dem", [Folder["d5_r6/model.dem"], .. swept]).Fails(1, "circuit.stim", "another circuit's");
        Run("predict --in", [Of("events.b8"), .. swept]).Fails(2, "--in does not go with --measurements");
        swept[3] = Folder.Write("cut.b8", new byte[9]);
        Run("predict", swept).Fails(1, "cut.b8", "15 measurements");

        string Of(string name) => Folder[$"d3_r6/{name}"];
    }

    [Fact]
    public void StoredPredictionsJoinThePairedTestAndShotsAreAddedOnce()
    {
        Run("sample --shots 3000 --seed 1 --out_format 01 --dem", Model, "--out", Folder["in"], "--obs_out", Folder["obs"]).Succeeds();
        string[] shots = ["--dem", Model, "--in", Folder["in"], "--obs_in", Folder["obs"]];
        string own = Run("predict --in_format 01", shots[..4]).Succeeds();
        string[] call =
        [
            .. shots, "--predictions", $"same={Folder.Write("own", own)}", "--predictions", $"oracle={Folder["obs"]}",
            "--out", Folder["stats.csv"],
        ];
        var json = Json(Run("compare --json", call));
        long errors = (long)json["decoders"]![0]!["errors"]!;
        Assert.InRange(errors, 1, 3000);
        Assert.Equal([0, errors, errors], json["pairs"]!.AsArray().Select(pair => (long)pair!["only_first_wrong"]!));

        string before = Folder.Read("stats.csv");
        Assert.Equal([errors, errors, 0], Rows("stats.csv").Select(row => row.Errors).OrderDescending());
        Run("compare", call).Fails(1, "stats.csv already counts these shots");
        Run("compare --shots 2000", call).Fails(1, "already counts");
        Assert.Equal(before, Folder.Read("stats.csv"));

        Run("compare --predictions", [$"a={Folder.Write("few", own[2..])}", .. shots]).Fails(1, "few holds 2999");
        Run("compare --predictions", [$"a={Folder.Write("more", own + "0\n")}", .. shots]).Fails(1, "more holds 3001");
        Run("compare --predictions", [$"a={Folder["in"]}", .. shots]).Fails(1, Folder["in"], "1 observables");
        Run("compare --predictions", [$"demdec={Folder["own"]}", .. shots]).Fails(2, "called 'demdec'");
        Run("compare --learn --dem", Model).Fails(2, "--learn needs recorded shots");
    }

    [Fact]
    public void EachHalfIsDecodedByTheOthersModel()
    {
        // In the even shots D0 is likelier to fire with D1, and in the odd ones each fires alone.
        string model = Folder.Write("m.dem", "error(0.1) D0 L0\nerror(0.1) D1\nerror(0.1) D0 D1");
        string[] cycle = ["11", "10", "00", "01", "00", "00", "00", "00"];
        string events = Folder.Write("in", string.Concat(Enumerable.Range(0, 4008).Select(shot => cycle[shot % 8] + "\n")));
        string truths = Folder.Write("obs", string.Concat(Enumerable.Range(0, 4008).Select(shot => shot % 8 == 1 ? "1\n" : "0\n")));
        var decoders = Json(Run("compare --json --learn --dem", model, "--in", events, "--obs_in", truths))["decoders"]!;

        // The odd shots' model takes both events for two errors, and so fails on every such even shot.
        Assert.Equal((0, 501), ((int)decoders[0]!["errors"]!, (int)decoders[1]!["errors"]!));
    }

    [Fact]
    public void TheErrorPerRoundIsTheSlopeOverTheChosenRounds()
    {
        var rows =
            from rounds in (int[])[1, 3, 9, 15]
            let ends = rounds == 1 ? 1 : 0.9
            select new Tally("a", $"{rounds}", new Metadata(new JsonObject { ["d"] = 3, ["r"] = rounds }))
            {
                Shots = 1_000_000,
                Errors = (long)(500_000 * (1 - ends * Math.Pow(1 - 2 * 0.03, rounds))),
            };
        string path = Folder.Write("stats.csv", StatisticsWriter.Table(rows));
        var rate = Json(Run("extrapolate --json --where d=3,r>=3,r<16", path))["series"]![0]!["rates"]![0]!;
        Assert.Equal(0.03, (double)rate["rate"]!, 1e-5);
        Assert.InRange(0.03, (double)rate["low"]!, (double)rate["high"]!);
        Run("extrapolate --where r>15", path).Fails(1, "No row meets");
        Run("extrapolate --where r>=x", path).Fails(2, "a number after r>=");
    }

    [Fact]
    public void TheScaleOfGapsThatAreTooSureIsFound()
    {
        var (gaps, random) = (new GapCounts(), new Random(1));
        for (int shot = 0; shot < 100_000; shot++)
        {
            double gap = 12 * random.NextDouble();
            gaps.Add(gap, random.NextDouble() < 1 / (1 + Math.Exp(0.6 * gap)));
        }

        var row = new Tally("a", "1", new Metadata(new JsonObject())) { Shots = 100_000 };
        row = row with { CustomCounts = row.CustomCounts.AddRange(gaps.CustomCounts) };
        string path = Folder.Write("stats.csv", StatisticsWriter.Table([row]));
        var fitted = Json(Run("curve --json", path))["decoders"]![0]!;
        Assert.Equal(0.6, (double)fitted["gap_scale"]!, 0.015);
        Assert.InRange((double)fitted["gap_scale_high"]! - (double)fitted["gap_scale_low"]!, 0.005, 0.03);
        Assert.Contains("gap scale", Run("curve", path).Succeeds());
    }

    private void MakeDevice()
    {
        Peers.RequireStim();
        Folder.Write("device.py", Device);
        Shell("\"$DEMDEC_PYTHON\" device.py").Succeeds();
    }
}
