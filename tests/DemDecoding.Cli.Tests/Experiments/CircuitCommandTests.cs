using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using DemDecoding.Codes;
using DemDecoding.Experiments;
using DemDecoding.Stim;
using DemDecoding.Tests;

namespace DemDecoding.Cli.Tests;

/// <summary>Noise models, memory circuits, distances and budgets.</summary>
public sealed class CircuitCommandTests : IDisposable
{
    private const string Noiseless = """
        R 0 1 2
        REPEAT 3 {
            TICK
            CX 0 1
            TICK
            CX 2 1
            TICK
            MR 1
            DETECTOR rec[-1]
        }
        M 0 2
        DETECTOR rec[-1] rec[-2]
        OBSERVABLE_INCLUDE(0) rec[-1]
        """;

    private static readonly string Page = File.ReadAllText(Path.Join(Repository.Root, "docs", "circuits.md"));

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void DistanceGivesAModelsWitnessWithoutPython()
    {
        string model = folder.Write("m.dem", "error(0.1) D0 D1 D2\nerror(0.1) D3\nerror(0.1) D0 L0\nerror(0.1) D1 D2");
        var json = Parse(Demdec.Run("distance", "--dem", model, "--seconds", "5", "--json"));
        Assert.Equal((3, true), ((int)json["distance"]!, (bool)json["exact"]!));
        Assert.Equal("[0,2,3]", json["errors"]!.ToJsonString());
        Assert.StartsWith("distance: 3 (exact)\n", Demdec.Run("distance", "--dem", model).Succeeds());
        string flawless = folder.Write("none.dem", "error(0.1) D0 L0");
        Assert.Null(Parse(Demdec.Run("distance", "--dem", flawless, "--json"))["distance"]);
    }

    [Fact]
    public void ACodeHasItsOwnDistanceWhateverIsStated()
    {
        Demdec.Run("code", "--code", "color666", "--distance", "5", "--out", folder.Root).Succeeds();
        string[] own = ["--hx", folder["Hx.mtx"], "--hz", folder["Hz.mtx"]];
        Assert.StartsWith("distance: 5 (exact)\nlogical: ", Demdec.Run(["distance", .. own]).Succeeds());
        var printed = Demdec.Run(["code", .. own, "--distance", "11"]);
        Assert.StartsWith("# [[19,1,5]]", printed.Succeeds());
        Assert.Contains("not 11 as was stated", printed.Error);
    }

    [Theory]
    [InlineData("distance", "one of --dem, --circuit and --code")]
    [InlineData("distance --dem m.dem --code toric", "one of --dem, --circuit and --code")]
    [InlineData("distance --dem m.dem --noise si1000", "--noise needs --circuit")]
    [InlineData("compare --dem m.dem --noise si1000 --p 0.001", "--noise does not go with --dem")]
    [InlineData("compare --circuit c.stim --noise si1000", "--noise needs an error rate")]
    [InlineData("compare --circuit c.stim --p 0.001", "with --noise")]
    [InlineData("sweep --distances 3.0 --noise si1000 --p 0.001,0.3", "'measurement' a strength of 1.5")]
    [InlineData("sweep --distances 3 --noise uniform --p 0.1 --after_reset_flip_probability 0", "not go with --noise")]
    [InlineData("sweep --code toric --distance 4 --noise uniform --p 0.1 --bias 3", "--bias does not go with --noise")]
    [InlineData("sweep --code toric --distance 4 --p 0.1 --basis x", "--basis needs --noise")]
    [InlineData("generate --code toric --distance 4 --p 0.1 --out o", "--code needs --noise")]
    [InlineData("generate --circuit o/circuit.stim --out o", "the same file")]
    [InlineData("budget --dem m.dem --shots 5 --seconds 5", "one or the other")]
    [InlineData("budget --dem m.dem --decoders demdec,demdec-paper", "one decoder")]
    [InlineData("budget --dem m.dem --failures_out m.dem", "the same file")]
    public void WrongCallsAreRefusedBeforeAnyWork(string call, string words) =>
        Demdec.Run(call.Split()).Fails(2, words);

    [Fact]
    public void BudgetReadsAModelsTagsWithoutPython()
    {
        string model = folder.Write("m.dem", "error[a](0.1) L0 D0\nerror[b](0.1) D0 D1\nerror[b](0.1) D1");
        var json = Parse(Demdec.Run(
            "budget", "--dem", model, "--shots", "1e5", "--seed", "1", "--json", "--plot", folder["b.png"],
            "--failures_out", folder["f.jsonl"], "--max_failures", "3"));

        // The rate is 3p^2 - 2p^3, and each bit has a third of its slope.
        var sources = json["sources"]!.AsArray();
        Assert.Equal(["b", "a"], sources.Select(source => (string)source!["name"]!));
        Assert.InRange(0.054 / 0.028 / 3, (double)sources[1]!["low"]!, (double)sources[1]!["high"]!);
        var shots = File.ReadLines(folder["f.jsonl"]).Select(line => JsonNode.Parse(line)!).ToList();
        Assert.Equal([3, 3, 3], shots.Select(shot => shot["logical_error"]!.AsArray().Count));
        Assert.All(shots, shot => Assert.Equal("circuit", (string)shot["blame"]!));
        Assert.Equal(["b.png", "f.jsonl", "m.dem"], folder.Names);
    }

    [Fact]
    public void APipedModelIsNeverReadAgainAsAnEmptyOne()
    {
        const string Pipe = "echo 'error(0.1) L0 D0\nerror(0.1) D0' | \"$DEMDEC\" ";
        Demdec.Shell(folder.Root, Pipe + "budget --dem /dev/stdin").Fails(1, "a pipe cannot be");
        folder.Write("m.dem", "error[a](0.1) L0 D0\nerror(0.2) D0");
        var redirected = Demdec.Shell(folder.Root, "\"$DEMDEC\" budget --dem /dev/stdin --shots 1000 < m.dem");
        Assert.Contains("untagged", redirected.Succeeds());
    }

    [Fact]
    public void ANoiselessCircuitIsSweptOverErrorRates()
    {
        Peers.RequireStim();
        string path = folder.Write("d=3.stim", Noiseless);
        var swept = Demdec.Run(
            "sweep", "--circuits", path, "--noise", "uniform:idle=2x", "--p", "0.001,0.02", "--decoders", "demdec",
            "--max_shots", "2000", "--seed", "1", "--out", folder["stats.csv"]);
        swept.Succeeds();
        Assert.Single(Regex.Matches(swept.Error, "Its distance is 2, but its metadata says d=3"));
        var rows = Experiment.Load([folder["stats.csv"]]).OrderBy("p");
        Assert.Equal(["0.001 3 uniform:idle=2x", "0.02 3 uniform:idle=2x"], rows.Rows.Select(
            row => FormattableString.Invariant($"{row["p"]} {row["qubits"]} {row["noise"]}")));
        Assert.True(5 * (long)rows["errors"][0] < (long)rows["errors"][1]);
    }

    [Fact]
    public void ARefusalGivesTheLineOfTheUsersFile()
    {
        Peers.RequireStim();
        string path = folder.Write("c.stim", "# two\r\n# comments\r\nH 0\r\nH 1\r\nTICK\r\nDEPOLARIZE1(0.1) 0\r\n");
        string[] generate = ["generate", "--noise", "si1000", "--p", "0.001", "--out", folder["out"]];
        Demdec.Run([.. generate, "--circuit", path]).Fails(1, "c.stim, line 6", "noise already");
        Demdec.Run([.. generate, "--code", "xzzx", "--distance", "3"]).Fails(1, "not a CSS code");
        Assert.Equal(["c.stim"], folder.Names);
    }

    [Theory]
    [InlineData("color666", 5, "x", 4)]
    [InlineData("lcs", 3, "z", 3)]
    [InlineData("toric", 4, "x", 4)]
    public void ABuiltCircuitHasTheDistanceThatItReports(string family, int own, string basis, int kept)
    {
        Peers.RequireStim();
        var built = Demdec.Run(
            "generate", "--code", family, "--distance", $"{own}", "--basis", basis, "--rounds", "8",
            "--noise", "uniform", "--p", "0.001", "--search_work", "3e4", "--shots", "20", "--out", folder.Root);
        Assert.EndsWith($"circuit distance {kept} (exact)\n", built.Succeeds());
        Assert.Equal(kept < own, built.Error.Contains("falls short of its code"));
        var found = Parse(Demdec.Run("distance", "--circuit", folder["circuit.stim"], "--json"));
        Assert.Equal(kept, (int)found["distance"]!);
        var windowed = new Decoder(
            DetectorErrorModel.Load(folder["model.dem"]), DecoderOptions.Fast with { Windows = new(4, 2) });
        Assert.Equal(9, windowed.OpenStream().RoundCount);
    }

    [Fact]
    public void ThePageRunsWithFewerCodesAndShots()
    {
        Peers.RequireStim();
        string script = string.Concat(Regex.Matches(Page, "```sh\n(.*?)```", RegexOptions.Singleline)
            .Select(block => block.Groups[1].Value))
            .Replace("3 5 7", "3 5").Replace("200000", "12000").Replace("errors 1000", "errors 50");

        // The shell only spells the calls out, since a process for each would take most of the time.
        string printed = string.Concat(
            from call in Demdec.Shell(folder.Root, "demdec() { echo \"$@\"; }\n" + script).Succeeds().Trim().Split('\n')
            let words = call.Split()
                .Select(word => Regex.IsMatch(word, @"^(code\d|memory)|\.[a-z]") ? folder[word] : word)
            select Demdec.Run([.. words]).Succeeds());
        Assert.Contains(Page.Split("```text\n")[1].Split("```")[0], printed);
        Assert.Matches(@"\ndemdec +0\.002 .* to \S+ +[0-9]{3,} ", printed);
        Assert.Contains("two_qubit_gate", printed);
    }

    [Fact]
    public void ThePagesSampleRuns()
    {
        Peers.RequireStim();
        string hxPath = folder.Write("hx", "110110000\n000011011\n011000000\n000000110");
        string hzPath = folder.Write("hz", "011011000\n000110110\n100100000\n000001001");

        var code = StabilizerCode.LoadCss(hxPath, hzPath);
        var memory = SyndromeSchedule.Search(code).Memory(rounds: 3, MemoryBasis.Z);
        var circuit = StimCircuit.Parse(memory.Text).WithNoise(NoiseModel.Si1000.Scaled("idle", 2), p: 0.002);
        var distance = circuit.FindDistance();
        var budget = circuit.Budget(options: new() { By = BudgetGrouping.Qubit, Shots = 20_000, Seed = 1 });

        Assert.Equal((3, 17), (distance.Distance, budget.Sources.Rows.Count));
        budget.Plot(folder["qubits.svg"]);
        Assert.Contains("qubits by number", folder.Read("qubits.svg"));
        string source = File.ReadAllText(
            Path.Join(Repository.Root, "tests", "DemDecoding.Cli.Tests", "Experiments", "CircuitCommandTests.cs"));
        Assert.All(Page.Split("```csharp\n")[1].Split("```")[0].Split('\n'), line => Assert.Contains(line, source));
    }

    private static JsonNode Parse(Outcome outcome) => JsonNode.Parse(outcome.Succeeds())!;
}
