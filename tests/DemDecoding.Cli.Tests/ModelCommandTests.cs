using System.Text.Json.Nodes;
using DemDecoding.Tests;

namespace DemDecoding.Cli.Tests;

public sealed class ModelCommandTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly string dem;

    public ModelCommandTests() =>
        dem = folder.Write("m.dem", "error(0.25) D0 D2 L0\nerror(0.125) D1\nerror(0.25) D2 ^ D0 L0\nerror(0.5) L1\n");

    public void Dispose() => folder.Dispose();

    [Fact]
    public void InfoCountsAfterMergingAndWarns()
    {
        string text = Demdec.Run("info", "--dem", dem).Succeeds();
        Assert.StartsWith("detectors: 3\nobservables: 2\nmechanisms: 3\nnonzeros: 3\nwarning: ", text);

        var json = JsonNode.Parse(Demdec.Run("info", $"--dem={dem}", "--json").Succeeds())!;
        string[] keys = ["detectors", "observables", "mechanisms", "nonzeros"];
        Assert.Equal([3, 2, 3, 3], keys.Select(key => (int)json[key]!));
        Assert.Contains("undetectable logical error", (string)Assert.Single(json["warnings"]!.AsArray())!);
    }

    [Fact]
    public void MatricesAreMatrixMarket()
    {
        Demdec.Run("matrices", "--dem", dem, "--out", folder["new/out"]).Succeeds();
        const string Header = "%%MatrixMarket matrix coordinate integer general\n";
        Assert.Equal(Header + "3 3 3\n1 1 1\n3 1 1\n2 2 1\n", folder.Read("new/out/H.mtx"));
        Assert.Equal(Header + "2 3 2\n1 1 1\n2 3 1\n", folder.Read("new/out/L.mtx"));
        Assert.Equal("0.375\n0.125\n0.5\n", folder.Read("new/out/priors.txt"));
    }

    [Fact]
    public void MatricesReplaceNeitherTheModelNorAnyFileWhenOneFails()
    {
        string model = folder.Write("priors.txt", "error(0.1) D0 L0\n");
        Demdec.Run("matrices", "--dem", model, "--out", folder.Root).Fails(2, "same file");
        Assert.Equal(["m.dem", "priors.txt"], folder.Names);
    }

    [Fact]
    public void SampleIsFixedByItsSeedAndKeepsObservablesInStep()
    {
        string Sample(string seed) => Demdec.Run(
            "sample", "--dem", dem, "--shots", "1.5e5", "--seed", seed, "--obs_out", folder["obs.01"]).Succeeds();

        Assert.NotEqual(Sample("1"), Sample("2"));
        string events = Sample("3");
        Assert.Equal(events, Sample("3"));
        Assert.Equal(150_000, events.Count('\n'));
        Assert.True(events.Split('\n').Zip(folder.Read("obs.01").Split('\n')).SkipLast(1)
            .All(shot => shot.First[0] == shot.Second[0]));
    }

    [Fact]
    public void SampleRefusesAPartGroupOfPtb64() =>
        Demdec.Run("sample", "--dem", dem, "--shots", "65", "--out_format", "ptb64").Fails(2, "multiple of 64");

    [Fact]
    public void TheLimitsCanBeRaised()
    {
        string wide = folder.Write("wide.dem", "error(0.1) D0 L150000\n");
        Demdec.Run("info", "--dem", wide).Fails(1, "limit of 100000 observables", "--raise_limits");
        Assert.Contains("observables: 150001", Demdec.Run("info", "--dem", wide, "--raise_limits", "2").Succeeds());
    }
}
