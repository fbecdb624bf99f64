using System.Text;
using DemDecoding.Experiments.Thresholds;
using ScottPlot;

namespace DemDecoding.Experiments.Plots;

/// <summary>A colour for each distance, and a line and a marker for each series, the same in every panel.</summary>
internal sealed class Styles(IReadOnlyList<ThresholdEstimate> estimates)
{
    private const int LongestLabel = 64;

    /// <summary>Okabe and Ito's colours, which stay distinct for colour-blind readers.</summary>
    private static readonly string[] Palette =
        ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"];

    private static readonly float[][] Dashes =
        [[1, 0], [8, 4], [2, 3], [9, 3, 2, 3], [4, 4], [9, 3, 2, 3, 2, 3], [14, 5]];

    private static readonly MarkerShape[] Markers =
    [
        MarkerShape.FilledCircle, MarkerShape.OpenSquare, MarkerShape.OpenTriangleUp, MarkerShape.OpenDiamond,
        MarkerShape.OpenCircle, MarkerShape.FilledSquare, MarkerShape.FilledDiamond, MarkerShape.Eks,
    ];

    private static readonly string[] PreferredFonts = ["DejaVu Sans", "Segoe UI", "Helvetica Neue", "Liberation Sans"];

    private readonly List<Series> series = [.. estimates.Select(estimate => estimate.Series)];

    private readonly List<double> distances = [.. estimates.SelectMany(estimate => estimate.Series.Points)
        .Select(point => point.Distance).Except([Measurement.UnknownDistance]).Order()];

    public static Color Ink { get; } = Color.FromHex("#333333");

    /// <summary>An installed font; null if there is none, and a figure would come out with no text.</summary>
    public static string? Font
    {
        get
        {
            string[] installed = SkiaSharp.SKFontManager.Default.GetFontFamilies();
            return PreferredFonts.Intersect(installed).Concat(installed).FirstOrDefault();
        }
    }

    /// <summary>Control characters cannot stand in XML, and have no glyph.</summary>
    public static string Printable(string text) => string.Concat(text.EnumerateRunes()
        .Select(rune => Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? new Rune(' ') : rune));

    public static string LabelOf(Series shown) => Printable(shown.Label is { Length: > LongestLabel } label
        ? $"{label[..(LongestLabel / 2)]}…{label[^(LongestLabel / 2)..]}"
        : shown.Label);

    public LinePattern LineOf(Series shown) => series.IndexOf(shown) % Dashes.Length is > 0 and int index
        ? new LinePattern(Dashes[index], 0, $"dashes {index}")
        : LinePattern.Solid;

    public MarkerShape MarkerOf(Series shown) => Markers[series.IndexOf(shown) % Markers.Length];

    public Color ColourOf(double distance) => distances.IndexOf(distance) switch
    {
        < 0 => Ink,
        var index when distances.Count <= Palette.Length => Color.FromHex(Palette[index]),
        var index => new ScottPlot.Colormaps.Turbo().GetColor(0.05 + 0.9 * index / (distances.Count - 1)),
    };
}
