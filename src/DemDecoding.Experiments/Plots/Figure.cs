using System.Globalization;
using System.Text;
using DemDecoding.Experiments.Thresholds;
using DemDecoding.Files;
using ScottPlot;

namespace DemDecoding.Experiments.Plots;

/// <summary>What all figures share: a colour for each distance, a line and marker for each series, and a key.</summary>
internal sealed class Figure : IDisposable
{
    private const int Width = 820, Height = 600, PngScale = 2, LongestLabel = 70;

    /// <summary>Okabe and Ito's colours, which stay distinct for colour-blind readers.</summary>
    private static readonly string[] Palette = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"];

    private static readonly float[][] Dashes = [[1, 0], [8, 4], [2, 3], [9, 3, 2, 3], [4, 4], [9, 3, 2, 3, 2, 3], [14, 5]];

    private static readonly MarkerShape[] Markers =
    [
        MarkerShape.FilledCircle, MarkerShape.OpenSquare, MarkerShape.OpenTriangleUp, MarkerShape.OpenDiamond,
        MarkerShape.OpenCircle, MarkerShape.FilledSquare, MarkerShape.FilledDiamond, MarkerShape.Eks,
    ];

    private readonly IReadOnlyList<ThresholdEstimate> estimates;
    private readonly List<double> distances;

    public Figure(IReadOnlyList<ThresholdEstimate> estimates, IEnumerable<Measurement> points, string? title)
    {
        this.estimates = estimates;
        distances = [.. points.Select(point => point.Distance).Distinct().Order()];
        Plot.Grid.MajorLineColor = Colors.Black.WithAlpha(0.07);
        Plot.Title(Printable(title ?? ""), size: 17);
        Plot.Axes.Title.Label.Bold = false;
        foreach (var axis in new IAxis[] { Plot.Axes.Bottom, Plot.Axes.Left })
            (axis.Label.FontSize, axis.Label.Bold, axis.TickLabelStyle.FontSize) = (17, false, 14);
        Plot.Axes.Right.MinimumSize = Plot.Axes.Top.MinimumSize = 18;
    }

    public static Color Ink { get; } = Color.FromHex("#333333");

    public Plot Plot { get; } = new();

    /// <summary>Without any font, a figure comes out with no text at all.</summary>
    public static bool HasFonts => SkiaSharp.SKFontManager.Default.FontFamilyCount > 0;

    public static LinePattern LineOf(int series) =>
        series % Dashes.Length == 0 ? LinePattern.Solid : new LinePattern(Dashes[series % Dashes.Length], 0, $"series {series}");

    public static MarkerShape MarkerOf(int series) => Markers[series % Markers.Length];

    public Color ColourOf(double distance) => distances.Count <= Palette.Length
        ? Color.FromHex(Palette[distances.IndexOf(distance)])
        : new ScottPlot.Colormaps.Turbo().GetColor(0.05 + 0.9 * distances.IndexOf(distance) / (distances.Count - 1));

    /// <summary>Markers with error bars, joined by the series' line if asked.</summary>
    public void AddPoints(int series, double distance, List<(double X, double Y, double Low, double High)> points, bool joined)
    {
        if (points.Count == 0)
            return;
        double[] xs = [.. points.Select(point => point.X)], ys = [.. points.Select(point => point.Y)];
        var bars = new ScottPlot.Plottables.ErrorBar(
            xs, ys, null, null, [.. points.Select(point => point.High - point.Y)], [.. points.Select(point => point.Y - point.Low)])
        {
            Color = ColourOf(distance),
            CapSize = 2.5f,
        };
        Plot.Add.Plottable(bars);

        var curve = Plot.Add.Scatter(xs, ys, ColourOf(distance));
        (curve.LinePattern, curve.LineWidth) = (LineOf(series), joined ? 1.6f : 0);
        (curve.MarkerShape, curve.MarkerSize, curve.MarkerLineWidth) = (MarkerOf(series), 7, 1.2f);
    }

    /// <summary>Puts the key in the lower right corner, which rising curves leave free.</summary>
    public void AddKey(Func<ThresholdEstimate, string> describe, params LegendItem[] extras)
    {
        var colours = distances.Select(distance => new LegendItem
        {
            LabelText = string.Create(CultureInfo.InvariantCulture, $"d = {distance}"),
            LineColor = ColourOf(distance),
            LineWidth = 4,
        });
        var lines = estimates.Select((estimate, series) => new LegendItem
        {
            LabelText = Printable(Shortened(estimate.Series.Label) + describe(estimate)),
            LineColor = Ink,
            LineWidth = 1.6f,
            LinePattern = LineOf(series),
            MarkerStyle = new MarkerStyle(MarkerOf(series), 7, Ink) { LineWidth = 1.2f },
        });
        var key = Plot.ShowLegend([.. colours, .. lines, .. extras], Alignment.LowerRight);
        (key.FontSize, key.SymbolWidth, key.ShadowColor, key.OutlineColor) = (13, 44, Colors.Transparent, Colors.LightGray);
    }

    /// <summary>Writes SVG or, at twice the size, PNG, as the file's extension says.</summary>
    public void Save(string path)
    {
        if (FigureFormat.IsSvg(path))
        {
            AtomicOutput.WriteAllBytes(path, Encoding.UTF8.GetBytes(Plot.GetSvgXml(Width, Height)));
            return;
        }

        Plot.ScaleFactor = PngScale;
        AtomicOutput.WriteAllBytes(path, Plot.GetImageBytes(Width * PngScale, Height * PngScale, ImageFormat.Png));
    }

    public void Dispose() => Plot.Dispose();

    private static string Shortened(string label) =>
        label.Length <= LongestLabel ? label : $"{label[..(LongestLabel / 2)]}…{label[^(LongestLabel / 2)..]}";

    /// <summary>Control characters cannot stand in XML, and have no glyph.</summary>
    private static string Printable(string text) =>
        string.Concat(text.EnumerateRunes().Select(rune => Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? new Rune(' ') : rune));
}
