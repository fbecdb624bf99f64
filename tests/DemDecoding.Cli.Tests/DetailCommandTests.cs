using System.IO.Compression;
using System.Text;
using DemDecoding.Tests;

namespace DemDecoding.Cli.Tests;

/// <summary>Priors for each shot, windows, and the outputs besides predictions.</summary>
public sealed class DetailCommandTests : IDisposable
{
    private const string Memory = """
        repeat 1000000 {
            error(0.01) D0 L0
            error(0.01) D0 D1
            error(0.01) D1
            error(0.01) D0 D2
            error(0.01) D1 D3
            error(0.001) D0 D3
            detector(0, 0) D0
            detector(1, 0) D1
            shift_detectors(0, 1) 2
        }
        detector(0, 0) D0 D1
        """;

    private readonly ScratchFolder folder = new();
    private readonly string[] predict;

    public DetailCommandTests() => predict =
    [
        "predict", "--dem", folder.Write("m.dem", "error(0.1) D0 L0\nerror(0.1) D0 D1 L1\nerror(0.1) D1 L2\n"),
        "--in_format", "01",
    ];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("<f8", false, false)]
    [InlineData("<f8", false, true)]
    [InlineData("<f4", true, false)]
    [InlineData(">f8", true, false)]
    public void PriorsAreReadBesideTheShotsInAnyLayout(string type, bool byColumns, bool gzipped)
    {
        // More shots than one batch holds. Error 0 is impossible in every third, and certain in the one after.
        const int Shots = 40_000;
        double Prior(int shot, int column) => column == 0 ? 0.25 : new[] { 0, 1, 0.5 }[shot % 3];
        var values = Enumerable.Range(0, 2 * Shots)
            .Select(at => byColumns ? Prior(at % Shots, at / Shots) : Prior(at / 2, at % 2));
        byte[] file = Npy($"({Shots}, 2)", values, type, byColumns);
        string output = Demdec.Pipe(
            string.Concat(Enumerable.Range(0, Shots).Select(shot => shot % 3 == 1 ? "00\n" : "10\n")),
            [
                .. predict, "--threads", "1", "--priors_in", folder.Write("p.npy", gzipped ? Gzip(file) : file),
                "--prior_mechanisms", folder.Write("m.txt", "2, 0 # the ends\n"),
            ]).Succeeds();
        string[] lines = ["011\n", "111\n", "100\n"];
        Assert.Equal(string.Concat(Enumerable.Range(0, Shots).Select(shot => lines[shot % 3])), output);
    }

    [Theory]
    [InlineData("(2, 2)", 4, "shape (2, 2), not (shots, 3)")]
    [InlineData("(3,)", 3, "shape (3,)")]
    [InlineData("(1, 3)", 3, "no row for shot 1,")]
    [InlineData("(3, 3)", 9, "3 rows of priors for only 2 shots")]
    [InlineData("(2, 3)", 5, "ends at row 1, column 2")]
    public void PriorsMustMatchTheShotsAndNothingIsLost(string shape, int count, string cause)
    {
        string priors = folder.Write("p.npy", Npy(shape, Enumerable.Repeat(0.1, count)));
        string old = folder.Write("out", "old");
        Demdec.Pipe("00\n00\n", [.. predict, "--priors_in", priors, "--out", old]).Fails(1, priors, cause);
        Assert.Equal("old", folder.Read("out"));
    }

    [Fact]
    public void AWrongPriorOrMechanismIsNamed()
    {
        string priors = folder.Write("p.npy", Npy("(20000,)", [.. Enumerable.Repeat(0.1, 19_999), double.NaN]));
        string shots = string.Concat(Enumerable.Repeat("00\n", 20_000));
        string[] call = [.. predict, "--threads", "1", "--priors_in", priors, "--prior_mechanisms"];
        Demdec.Pipe(shots, [.. call, folder.Write("m.npy", Npy("(1,)", [2]))]).Fails(1, "shot 19999, column 0", "NaN");
        Demdec.Pipe(shots, [.. call, folder.Write("m", "3")]).Fails(1, "Column 0", "mechanism 3", "has 3 errors");
        Demdec.Pipe(shots, [.. call, folder.Write("m", "0\n1.5")]).Fails(1, "line 2", "whole numbers");
        Demdec.Run([.. predict, "--priors_in", folder.Write("p.csv", "0.1,0.1,0.1\n0.1,0.1,0.1\n")])
            .Fails(1, "np.save");
        Demdec.Run([.. predict, "--prior_mechanisms", priors]).Fails(2, "needs --priors_in");
    }

    [Fact]
    public void WritesCorrectionsWeightsAndPosteriors()
    {
        Demdec.Pipe(
            "10\n00\n11\n",
            [
                .. predict, "--alpha", "1", "--schedule", "parallel", "--corrections_out", folder["corrections"],
                "--weights_out", folder["weights"],
                "--posteriors_out", folder["posteriors"],
            ]).Succeeds();
        Assert.Equal("0\n\n1\n", folder.Read("corrections"));
        Assert.Equal("2.19722\n0\n2.19722\n", folder.Read("weights"));

        // Each shot has two explanations. Weights are kept to a thousandth of a bit.
        double[] middle = [.. File.ReadLines(folder["posteriors"]).Select(line => double.Parse(line.Split(' ')[1], null))];
        Assert.All(middle.Zip([0.1, 1 / 730.0, 0.9]), pair => Assert.Equal(1, pair.First / pair.Second, 1e-4));
    }

    [Fact]
    public void CountsTheMistakesOfEachObservable() => Assert.Equal(
        "3 / 4\n{\"obs_mistake_mask=E_E\":2,\"obs_mistake_mask=__E\":1}\nL0: 2 / 4\nL1: 0 / 4\nL2: 3 / 4\n",
        Demdec.Pipe(
            "10100\n10001\n00101\n01000\n",
            [
                "count_mistakes", .. predict[1..], "--in_includes_appended_observables",
                "--count_observable_error_combos",
            ])
            .Succeeds());

    [Fact]
    public void WindowsDecodeAModelTooLongToUnroll()
    {
        string[] call = ["predict", "--dem", folder.Write("long.dem", Memory), "--in_format", "hits"];
        Demdec.Run(call).Fails(1, "limit of 5000000");
        string shots = "1999990\n8,10,1000001\n";
        Assert.Equal(
            "1\n0\n",
            Demdec.Pipe(shots, [.. call, "--window", "100", "--commit", "90", "--corrections_out", folder["c"]])
                .Succeeds());
        Assert.Equal("5999970\n27,3000002\n", folder.Read("c"));
        Demdec.Run([.. call, "--window", "4", "--commit", "4"]).Fails(1, "further than the overlap of 0");
    }

    [Fact]
    public void WindowsTakeRoundsFromAFileAndRefuseAWrongCall()
    {
        Demdec.Run([.. predict, "--window", "2"]).Fails(1, "D0 has no coordinates", "--detector_rounds");
        Demdec.Run([.. predict, "--window", "2", "--detector_rounds", folder.Write("r", "0")])
            .Fails(1, "1 rounds", "2 detectors");
        var whole =
            Demdec.Pipe("11\n", [.. predict, "--window", "2", "--detector_rounds", folder.Write("r", "0\n1\n")]);
        Assert.Equal("010\n", whole.Succeeds());
        Assert.Contains("one window", whole.Error);
        Demdec.Run([.. predict, "--commit", "2"]).Fails(2, "--commit needs --window");
        Demdec.Run([.. predict, "--window", "2", "--commit", "3"]).Fails(2, "from 1 to 2");
        Demdec.Run([.. predict, "--window", "2", "--gaps_out", folder["gaps"]]).Fails(2, "no gaps");
    }

    private static byte[] Npy(string shape, IEnumerable<double> values, string type = "<f8", bool byColumns = false)
    {
        string header = $"{{'descr': '{type}', 'fortran_order': {byColumns}, 'shape': {shape}, }}".PadRight(117) + "\n";
        var items = values.Select(
            value => type == "<f4" ? BitConverter.GetBytes((float)value) : BitConverter.GetBytes(value));
        return
        [
            0x93, .. "NUMPY"u8, 1, 0, 118, 0, .. Encoding.ASCII.GetBytes(header),
            .. items.SelectMany(item => type[0] == '>' ? Enumerable.Reverse(item) : item),
        ];
    }

    private static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(bytes);
        return packed.ToArray();
    }
}
