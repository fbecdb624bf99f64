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
        using var picture = SKBitmap.Decode(Draw(rows, "figure.png", new PlotOptions { Panels = true }));
        var pixels = picture.Pixels.ToHashSet();

        Assert.Equal((2 * 1040, 800), (picture.Width, picture.Height));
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
        Assert.DoesNotContain("no errors: upper bound", Texts(rows, new()));

        rows[^2] = rows[^2] with { Errors = 0 };
        var texts = Texts(rows, new());
        Assert.Contains("no errors: upper bound", texts);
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

    private List<string> Texts(IEnumerable<Tally> rows, PlotOptions options)
    {
        Assert.SkipWhen(Styles.Font is null, "No font is installed.");
        var elements = XDocument.Load(Draw(rows, "figure.svg", options)).Descendants();
        return [.. elements.Where(element => element.Name.LocalName == "text").Select(element => element.Value.Trim())];
    }

    private string Draw(IEnumerable<Tally> rows, string name, PlotOptions options)
    {
        Experiment.Plot([folder.Write("stats.csv", StatisticsWriter.Table(rows))], folder[name], options);
        return folder[name];
    }
}
