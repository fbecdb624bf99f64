using System.Text.Json.Nodes;
using DemDecoding.Tests;

namespace DemDecoding.Cli.Tests.Experiments;

public sealed class RateCommandTests : ExperimentTests
{
    [Fact]
    public void AnSvgWithDashesIsDrawnWithoutAWord()
    {
        string rows = Path.Join(Repository.Root, "tests", "DemDecoding.Cli.Tests", "Experiments", "thresholds-0.2.0.csv");
        var run = Shell($"\"$DEMDEC\" plot '{rows}' --where d=5 --out figure.svg");
        Assert.Equal("", run.Succeeds() + run.Error);
    }

    /// <summary>
    /// As sinter writes it. The rate per round is 0.001 at distance 3, and falls tenfold with each step.
    /// </summary>
    private const string Statistics = """
             shots,    errors,  discards, seconds,decoder,strong_id,json_metadata,custom_counts
          10000000,     29940,         0,    1.00,=bposd,a,"{""distance"":3,""p"":0.001,""rounds"":3,""q"":17}",
          10000000,      4998,         0,    1.00,=bposd,b,"{""distance"":5,""p"":0.001,""rounds"":5,""q"":49}",
          10000000,       700,         0,    1.00,=bposd,c,"{""distance"":7,""p"":0.001,""rounds"":7,""q"":97}",
        """;

    [Fact]
    public void ExtrapolateReadsSintersFiles()
    {
        var outcome = Run("extrapolate --target 3e-12 --json", Folder.Write("stats.csv", Statistics));
        var series = Assert.Single(Json(outcome)["series"]!.AsArray())!;

        Assert.Equal(("=bposd", 0.001), ((string?)series["decoder"], (double?)series["p"]));
        Assert.Equal(10, (double)series["lambda"]!, tolerance: 0.01);
        Assert.InRange(10, (double)series["low"]!, (double)series["high"]!);
        Assert.Equal((21, 2 * 21 * 21 - 1), ((int?)series["distance"], (int?)series["qubits"]));
        Assert.Contains("to have one observable", outcome.Error);
    }

    [Fact]
    public void TheTableIsTextCsvOrJson()
    {
        string path = Folder.Write("stats.csv", Statistics);
        Assert.Matches(@"d=5 .* 4998 +1\.00e-4 +9\.7\de-5 to 1\.03e-4", Run("table --per round", path).Succeeds());
        Assert.Contains("\n'=bposd,counted,10000000,700,0,7E-05,", Run("table --csv", path).Succeeds());
        Assert.Equal(0.002994, (double?)Json(Run("table --json", path))["rows"]![0]!["rate"]);
    }

    [Fact]
    public void AnEstimateIsStoredAndPlottedBesideCounts()
    {
        string code = "--code surface --rounds d --p 0.001 --seed 1";
        Run($"sweep {code} --distances 3 --max_shots 2e6 --out", Folder["stats.csv"]).Succeeds();
        var estimate = Json(Run($"estimate {code} --distance 3 --max_shots 6e4 --json --out", Folder["low.jsonl"]));
        Run("plot --out", Folder["rates.svg"], Folder["stats.csv"], Folder["low.jsonl"]).Succeeds();

        var counted = Json(Run("table --json", Folder["stats.csv"]))["rows"]![0]!;
        Assert.InRange((double)estimate["rate"]! / (double)counted["rate"]!, 0.7, 1.4);
        Assert.Contains("estimated, not counted", Folder.Read("rates.svg"));
        Run("merge", Folder["low.jsonl"]).Fails(1, "not a statistics file");
    }

    [Fact]
    public void AGuideIsEstimatedFirstAndHasItsOwnBudget()
    {
        string call = "estimate --code surface --distance 3 --p 0.001 --rounds 3 --seed 1 --json "
            + "--decoders demdec-accurate,demdec --guide demdec --guide_shots 6e4 --max_shots 2e4";
        var rows = Run(call).Succeeds().Split('\n')[..2].Select(line => JsonNode.Parse(line)!).ToList();
        Assert.Equal(["splitting", "splitting, guided by demdec"], rows.Select(row => (string)row["method"]!));
        Assert.InRange((double)rows[0]["trials"]! / (double)rows[1]["trials"]!, 2.9, 5);
        Assert.InRange((double)rows[1]["rate"]! / (double)rows[0]["rate"]!, 0.7, 1.2);
    }

    [Theory]
    [InlineData("estimate --code surface --distance 3 --p 0.01 --rounds 3 --guide oracle", 2, "not among the decoders")]
    [InlineData("estimate --code surface --distance 3 --p 0.01", 2, "--rounds")]
    [InlineData("estimate --code surface --distance 3 --p 0.01 --rounds 3 --decoders demdec:min_gap=3", 1, "discards")]
    [InlineData("code --code ghp --p 0.01 --dem_out unused.dem", 2, "--rounds as a number")]
    [InlineData("code --code surface --distance 3 --rounds 3", 2, "needs --dem_out")]
    public void WhatCannotBeDoneIsRefused(string call, int status, string words) => Run(call).Fails(status, words);

    [Fact]
    public void APhenomenologicalModelIsWrittenOutAndSuitsStimAndPyMatching()
    {
        string python = Peers.RequireStim();
        Run("code --code toric --distance 4 --p 0.03 --measurement_error 0.5p --dem_out", Folder["toric.dem"])
            .Succeeds();
        string script = "import stim, pymatching; model = stim.DetectorErrorModel.from_file('toric.dem'); "
            + "print(len(model.shortest_graphlike_error()), pymatching.Matching(model).num_detectors)";
        Assert.Equal("4 80\n", Shell($"'{python}' -c \"{script}\"").Succeeds());
    }
}
