using System.Buffers.Binary;
using System.IO.Compression;
using System.Xml.Linq;
using DemDecoding.Experiments.Plots;
using DemDecoding.Experiments.Statistics;
using DemDecoding.Tests;
using SkiaSharp;

namespace DemDecoding.Experiments.Tests;

public sealed class PlotTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void APngHasAColourForEachDistanceAndAPanelForEachDecoder()
    {
        var rows = Synthetic.Rows([0.001, 0.002]).Concat(Synthetic.Rows([0.001, 0.002], decoder: "b"));
        var options = new PlotOptions { Panels = true, Width = 7, Height = 3 };
        using var picture = SKBitmap.Decode(Draw(rows, "figure.png", options));
        var pixels = picture.Pixels.ToHashSet();

        Assert.Equal((7 * 288, 3 * 288), (picture.Width, picture.Height));
        Assert.All(["#0072B2", "#D55E00", "#009E73"], colour => Assert.Contains(SKColor.Parse(colour), pixels));
    }

    [Fact]
    public void UsersTextStaysTextInSvg()
    {
        const string Name = "</text><script>&x;";
        var options = new PlotOptions { Title = "<b>\u001b]]>" };
        var texts = Texts(Synthetic.Rows(Synthetic.Near, shots: 1_000_000, decoder: Name), options);

        Assert.Contains("<b> ]]>", texts);
        Assert.Single(texts, text => text.StartsWith($"{Name}: threshold 0.7", StringComparison.Ordinal));
    }

    [Fact]
    public void APointWithNoErrorsIsAnUpperBound()
    {
        var rows = Synthetic.Rows([0, 0.001, 0.004], shots: 10_000_000);
        Assert.DoesNotContain("upper bound", Texts(rows, new()));

        rows[^2] = rows[^2] with { Errors = 0 };
        var texts = Texts(rows, new());
        Assert.Contains("upper bound", texts);
        Assert.Contains("10⁻⁶", texts);
    }

    [Fact]
    public void TheCollapseNeedsAThresholdAndARatePerRoundNeedsRounds()
    {
        var collapse = new PlotOptions { Collapse = true };
        Assert.Contains(Texts(Synthetic.Rows(Synthetic.Near), collapse), text => text.Contains("a: ν = 1."));
        var below = Synthetic.Rows([0.001, 0.002]);
        Assert.Contains("no threshold", Assert.Throws<InvalidInputException>(() => Texts(below, collapse)).Message);
        var perRound = new PlotOptions { PerRound = true };
        Assert.Contains("rounds r", Assert.Throws<InvalidInputException>(() => Texts(below, perRound)).Message);
    }

    [Fact]
    public void APdfHasThePageSizeThatWasAskedFor()
    {
        var rows = Synthetic.Rows([0.001, 0.002]);
        string pdf = File.ReadAllText(Draw(rows, "figure.pdf", new PlotOptions { Width = 3.5, Height = 3 }));
        Assert.StartsWith("%PDF", pdf);
        Assert.Contains("/MediaBox [0 0 252 216]", pdf);

        var tiny = new PlotOptions { Width = 3.5, Height = 1 };
        Assert.Contains("too small", Assert.Throws<InvalidInputException>(() => Draw(rows, "x.pdf", tiny)).Message);
    }

    [Fact]
    public void AnyKeyCanBeTheAxisOrTheGroup()
    {
        var rows = new[] { "x", "z" }.SelectMany(basis =>
            Synthetic.Rows([0.004], describe: (metadata, _) => metadata["basis"] = basis)).ToList();
        Assert.Subset(
            Texts(rows, new() { X = "d", Group = "basis", YAxis = new() { Label = "Failures" } }).ToHashSet(),
            new HashSet<string> { "Distance", "5", "7", "9", "basis = x", "basis = z", "Failures" });
        Assert.Subset(
            Texts(rows, new() { X = "basis" }).ToHashSet(), new HashSet<string> { "basis", "x", "z", "d = 7" });

        var absent = Assert.Throws<InvalidInputException>(() => Texts(rows, new() { X = "bias" }));
        Assert.Contains("The keys there are basis, d, p", absent.Message);
    }

    [Fact]
    public void LimitsSetTheEndsOfAnAxis()
    {
        var texts = Texts(Synthetic.Rows([0.004, 0.005]), new() { YAxis = new() { Min = 1e-9, Max = 1 } });
        Assert.Equal(["10⁻⁹", "1"], texts.Where(text => text is "10⁻¹⁰" or "10⁻⁹" or "1" or "10"));
        var reversed = new PlotOptions { XAxis = new() { Min = 0.1 } };
        Assert.Throws<InvalidInputException>(() => Texts(Synthetic.Rows([0.004, 0.005]), reversed));
    }

    [Fact]
    public void TheKeyGivesAnUnevenIntervalByItsEnds() =>
        Assert.Equal("0.87% (0.83 to 0.92)", Styles.WithInterval(0.866, 0.831, 0.921, "%"));

    [Fact]
    public void AFitIsDrawnOnToItsTarget()
    {
        var texts = Texts(Decaying.Rows([3, 5, 7], lambda: 10), new() { FitTarget = 2e-12, PerRound = true });
        Assert.Single(texts, text => text.StartsWith("a, p = 0.001: Λ = 10.0", StringComparison.Ordinal));
        Assert.Contains("21", texts);

        // With lambda 2, the distance is 63.
        Assert.Contains("60", Texts(Decaying.Rows([3, 5, 7], lambda: 2), new() { FitTarget = 1e-12, PerRound = true }));
    }

    [Fact]
    public void AColumnsKeyHasALineForEachThreshold()
    {
        var rows = Synthetic.Rows(Synthetic.Near, shots: 1_000_000, decoder: "pymatching-correlated");
        Assert.Single(
            Texts(rows, new() { Width = 3.4 }),
            text => text.StartsWith("pymatching-correlated: 0.7", StringComparison.Ordinal) && text.EndsWith(')'));
    }

    [Fact]
    public void TextIsNotBrokenInsideAnInterval()
    {
        Assert.SkipWhen(Lettering.Font is null, "No font is installed.");
        float width = Lettering.Width("a long name: Λ = 4.1 (3.9 to 4", Lettering.Small);
        Assert.Equal(
            ["a long name:", "Λ = 4.1 (3.9 to 4.4)"],
            Lettering.Wrap("a long name: Λ = 4.1 (3.9 to 4.4)", Lettering.Small, width));
    }

    /// <remarks>A gzip file ends with the same kind of checksum, and then the length.</remarks>
    [Fact]
    public void APngRecordsItsResolution()
    {
        byte[] png = File.ReadAllBytes(Draw(Synthetic.Rows([0.001, 0.002]), "figure.png", new() { Width = 3 }));
        var chunk = png.AsSpan(png.AsSpan().IndexOf("pHYs"u8), 17);
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(chunk[..13]);

        Assert.Equal(288, 0.0254 * BinaryPrimitives.ReadInt32BigEndian(chunk[4..]), tolerance: 0.02);
        Assert.Equal(packed.ToArray()[^8..^4].Reverse(), chunk[13..].ToArray());
    }

    private List<string> Texts(IEnumerable<Tally> rows, PlotOptions options)
    {
        Assert.SkipWhen(Lettering.Font is null, "No font is installed.");
        var elements = XDocument.Load(Draw(rows, "figure.svg", options)).Descendants();
        return [.. elements.Where(element => element.Name.LocalName == "text").Select(element => element.Value.Trim())];
    }

    private string Draw(IEnumerable<Tally> rows, string name, PlotOptions options)
    {
        Experiment.Plot([folder.Write("stats.csv", StatisticsWriter.Table(rows))], folder[name], options);
        return folder[name];
    }
}
