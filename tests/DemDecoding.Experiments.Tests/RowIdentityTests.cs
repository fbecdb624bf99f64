using System.Text.Json.Nodes;
using DemDecoding.Experiments.Statistics;
using DemDecoding.Tests;

namespace DemDecoding.Experiments.Tests;

/// <summary>What a sweep from C# records and says, as the command's does.</summary>
public sealed class RowIdentityTests : IDisposable
{
    /// <summary>X and Z of two logical qubits, each flipped unseen one time in a hundred.</summary>
    private const string FourObservables = "error(0.01) L0\nerror(0.01) L1\nerror(0.01) L2\nerror(0.01) L3";

    private readonly ScratchFolder folder = new();
    private readonly List<string> warnings = [];

    private string Path => folder["stats.csv"];

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("""{"nkd": "[[8,2,3]]"}""", null, 2, false)]
    [InlineData("""{"k": 2}""", null, 2, false)]
    [InlineData("{}", 2, 2, false)]
    [InlineData("{}", null, 4, true)]
    public void ObservablesAreRecordedApartFromLogicalQubits(string metadata, int? stated, int qubits, bool warns)
    {
        var row = Sweep(Point(FourObservables, metadata));
        Assert.Equal(4, row.Metadata.Number("observables"));
        Assert.Equal(metadata == "{}" ? null : 2, row.Metadata.Number("k"));

        warnings.Clear();
        var rates = Experiment.Rates([Path], new() { PerLogicalQubit = true, LogicalQubits = stated }, warnings.Add);
        Assert.Equal(1 - Math.Pow(1 - row.Errors / 2000.0, 1.0 / qubits), (double)rates["rate"][0], tolerance: 1e-12);
        Assert.Equal(warns, warnings.Exists(warning => warning.Contains("--logical_qubits")));
    }

    [Fact]
    public void OneObservableIsOneQubitWhateverTheCodeHolds()
    {
        var row = Sweep(Point("error(0.1) L0", """{"nkd": "[[72,12,6]]"}"""));
        var rates = Experiment.Rates([Path], new() { PerLogicalQubit = true }, Assert.Fail);
        Assert.Equal(row.Errors / 2000.0, rates["rate"][0]);
    }

    [Fact]
    public void ARowThatCalledItsObservablesKKeepsItsMeaningAndIsToldOf()
    {
        var point = Point(FourObservables);
        var described = new JsonObject { ["k"] = 4, ["settings"] = point.Decoders[0].Settings };
        Tally old = new("demdec", "old", new Metadata(described)) { Shots = 100, Errors = 4 };
        folder.Write("stats.csv", StatisticsWriter.Table([old]));
        var rates = Experiment.Rates([Path], new() { PerLogicalQubit = true }, Assert.Fail);
        Assert.Equal(1 - Math.Pow(0.96, 0.25), (double)rates["rate"][0], tolerance: 1e-12);

        Sweep(point);
        Assert.Contains(warnings, warning => warning.Contains("an earlier way to record the observables"));
    }

    [Fact]
    public void OtherRoundsStartANewRowForWindowsAlone()
    {
        string[] Identities(DecoderOptions options) => [..
            from late in new[] { 1, 2, 1 }
            let text = $"error(0.1) D0 L0\ndetector(0) D0\ndetector({late}) D1\ndetector(2) D2"
            let point = Point(text, options: options)
            select Tally.Empty(point, point.Decoders[0]).StrongId];

        Assert.Single(Identities(DecoderOptions.Fast).Distinct());
        Assert.Equal(2, Identities(DecoderOptions.Fast with { Windows = new(2) }).Distinct().Count());
    }

    [Theory]
    [InlineData("detector(0) D0\nlogical_observable L0", "has no errors")]
    [InlineData("error(0) D0 L0\ndetector(0) D0", "Does it have any noise?")]
    [InlineData("error(0.1) D0 L0\ndetector(0) D0", "one window holds each shot whole")]
    public void ASettingOrAModelThatDoesNothingIsToldOf(string model, string warning)
    {
        Sweep(Point(model, """{"d": 3}""", DecoderOptions.Fast with { Windows = new(4) }));
        Assert.Single(warnings, given => given.Contains(warning) && given.Contains("d=3"));
    }

    [Fact]
    public void ThePaperPresetRefusesACutByTheGap() => Assert.Contains(
        "finds no gaps",
        Assert.Throws<ArgumentException>(() =>
            new ModelDecoder(DetectorErrorModel.Parse(FourObservables), DecoderOptions.Paper) { MinGap = 3 }).Message);

    [Fact]
    public void AKeyThatIsAlsoAColumnsNameIsKept()
    {
        Sweep(Point("error(0.1) D0 L0", """{"kind": "z", "rate": 7, "metadata_rate": 8, "p": 0.1}"""));
        var table = Experiment.Rates([Path]);
        string[] columns = ["kind", "metadata_kind", "metadata_metadata_rate", "metadata_rate", "p"];
        Assert.Equal(["counted", "z", 7.0, 8.0, 0.1], columns.Select(name => table[name][0]));
    }

    private static SweepPoint Point(string text, string metadata = "{}", DecoderOptions? options = null)
    {
        var model = DetectorErrorModel.Parse(text);
        var described = JsonNode.Parse(metadata)!.AsObject();
        return new(new ModelShotSource(model), described, [new ModelDecoder(model, options)]);
    }

    private Tally Sweep(SweepPoint point)
    {
        Experiment.Sweep([point], Path, new SweepOptions { MaxShots = 2000, Seed = 1, Warn = warnings.Add });
        return TallyTable.Load([Path], Assert.Fail).Rows[^1];
    }
}
