using System.Text.Json.Nodes;
using DemDecoding.Tests;

namespace DemDecoding.Cli.Tests;

public sealed class CodeCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void WhatIsPrintedOrExportedReadsBackAsTheSameCode()
    {
        string printed = Run("code --code lcs --size 15").Succeeds();
        Assert.StartsWith("# [[15,3,3]] with 12 checks\n", printed);
        Assert.Equal("[[15,3,3]]\n", Run("code --code lcs --distance 3 --out @").Succeeds());
        Assert.Equal(["Hx.mtx", "Hz.mtx", "checks.txt", "logicals.txt"], folder.Names);
        folder.Write("printed", printed);
        foreach (string files in new[] { "--checks @printed", "--checks @checks.txt", "--hx @Hx.mtx --hz @Hz.mtx" })
            Assert.Equal(printed, Run($"code {files} --distance 3").Succeeds());
        Run("code --checks @checks.txt --out @").Fails(2, "name the same file");
    }

    [Fact]
    public void BuildsABicycleCodeFromItsPolynomials()
    {
        const string Call = "code --code bb --x_order 9 --y_order 6 --poly_a x^3+y+y^2 --poly_b y^3+x+x^2 --json";
        var code = JsonNode.Parse(Run(Call).Succeeds())!;
        Assert.Equal((108, 8, null), ((int)code["n"]!, (int)code["k"]!, (int?)code["d"]));
    }

    [Theory]
    [InlineData("code", "--code")]
    [InlineData("code --code toric --distance 5", "distances 2, 4, 6, 8")]
    [InlineData("code --code bb", "n = 72, 90, 108, 144, 288")]
    [InlineData("code --code bb --x_order 6", "--poly_a")]
    [InlineData("code --code surface --distance 3 --size 25", "different codes")]
    [InlineData("correct --code surface --distance 3", "--p")]
    [InlineData(
        "correct --code surface --distance 3 --p 0.1 --decoder mbp4:delta=4", "'delta=4' is not among its settings")]
    [InlineData(
        "correct --code surface --distance 3 --p 0.1 --decoder adosd4:alpha=0", "Alpha must be from 0.25 to 16")]
    [InlineData("compare --code bb --distance 10 --p 0.1 --shots 10", "n = 90 or 108")]
    [InlineData("compare --code ghp --p 0.1 --shots 10 --decoders pymatching", "adosd4")]
    public void AWrongCallSaysWhatIsAllowed(string call, string words) => Run(call).Fails(2, words);

    [Fact]
    public void CorrectsSyndromesByTheGivenNoise()
    {
        folder.Write("code", "ZZI\nIZZ\n");
        folder.Write("noise", "0.001 0 0\n0 0.2 0\n0.2 0 0\n");
        Assert.Equal("III\nXII\nIXI\n", Run("correct --checks @code --p 0.1 --bias 0", "00\n10\n11\n").Succeeds());
        Assert.Equal("IYX\n", Run("correct --checks @code --noise_file @noise --in_format hits", "0\n").Succeeds());
        Run("correct --code xzzx --distance 3 --noise_file @noise").Fails(1, "3 qubits", "has 5");
    }

    [Fact]
    public void AnImpossibleSyndromeStopsTheRunUnlessAllowed()
    {
        const string Call = "correct --checks @code --p 0.1 --out @out", Syndromes = "000\n100\n";
        folder.Write("code", "ZZI\nIZZ\nZIZ\n");
        Run(Call, Syndromes).Fails(1, "syndrome 1", "--allow_unexplained");
        Assert.Equal(["code"], folder.Names);
        Run(Call + " --allow_unexplained --stats_out @stats", Syndromes).Succeeds();
        Assert.Equal("III\n?\n", folder.Read("out"));
        Assert.Equal(1, (int)JsonNode.Parse(folder.Read("stats"))!["unexplained"]!);
    }

    [Fact]
    public void ComparesDecodersOnTheSameShots()
    {
        const string Call = "compare --code surface --distance 3 --p 0.1 --shots 2000 --seed 1 --json --decoders ";
        var decoders = JsonNode.Parse(Run(Call + "mbp4,adosd4:iterations=20").Succeeds())!["decoders"]!.AsArray();
        Assert.Equal(["mbp4", "adosd4:iterations=20"], decoders.Select(decoder => (string)decoder!["name"]!));
        Assert.True((int)decoders[0]!["errors"]! > 1.5 * (int)decoders[1]!["errors"]!);
    }

    [Fact]
    public void ASweepGivesAThresholdNearThePapers()
    {
        Run("sweep --code xzzx --distances 5,9 --p 0.11,0.15,0.19,0.23 --max_shots 4096 --seed 1 --out @stats.csv")
            .Succeeds();
        var fit = JsonNode.Parse(Run("threshold @stats.csv --json").Succeeds())!["decoders"]![0]!;
        Assert.Equal("adosd4", (string)fit["name"]!);
        Assert.InRange((double)fit["threshold"]!, 0.15, 0.20);
    }

    /// <summary>Runs a call in which @ stands for the test's folder.</summary>
    private Outcome Run(string call, string input = "") =>
        Demdec.Pipe(input, [.. call.Split(' ').Select(word => word.StartsWith('@') ? folder[word[1..]] : word)]);
}
