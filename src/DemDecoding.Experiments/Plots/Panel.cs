using System.Globalization;
using DemDecoding.Experiments.Thresholds;
using ScottPlot;
using ScottPlot.Plottables;

namespace DemDecoding.Experiments.Plots;

/// <summary>A measured value with its interval, in the coordinates of the axes.</summary>
internal readonly record struct Mark(double X, double Y, double Low, double High);

/// <summary>One pair of axes, with curves and a key.</summary>
internal sealed class Panel : IDisposable
{
    private const float LineWidth = 1.6f, MarkerSize = 7, MarkerLineWidth = 1.2f;

    private readonly List<Mark> marks = [];
    private readonly SortedSet<double> distances = [];

    public Panel(Styles styles, string xLabel, string yLabel)
    {
        Styles = styles;
        Plot.Font.Set(Styles.Font ?? Fonts.Default);
        Plot.Grid.MajorLineColor = Colors.Black.WithAlpha(0.07);
        (Plot.Axes.Bottom.Label.Text, Plot.Axes.Left.Label.Text) = (xLabel, yLabel);
        foreach (var axis in new IAxis[] { Plot.Axes.Bottom, Plot.Axes.Left })
            (axis.Label.FontSize, axis.Label.Bold, axis.TickLabelStyle.FontSize) = (15, false, 13);
        (Plot.Axes.Title.Label.FontSize, Plot.Axes.Title.Label.Bold) = (15, false);
        Plot.Axes.Right.MinimumSize = 22;
        Plot.Axes.Left.MinimumSize = 72;
    }

    public Plot Plot { get; } = new();

    public Styles Styles { get; }

    /// <summary>Markers with error bars, joined by the series' line if asked.</summary>
    public void AddCurve(Series series, double distance, List<Mark> curve, bool joined)
    {
        if (distance != Measurement.UnknownDistance)
            distances.Add(distance);
        if (curve.Count == 0)
            return;
        marks.AddRange(curve);
        double[] xs = [.. curve.Select(mark => mark.X)], ys = [.. curve.Select(mark => mark.Y)];
        double[] above = [.. curve.Select(mark => mark.High - mark.Y)];
        double[] below = [.. curve.Select(mark => mark.Y - mark.Low)];
        var colour = Styles.ColourOf(distance);
        Plot.Add.Plottable(new ErrorBar(xs, ys, null, null, above, below) { Color = colour, CapSize = 2.5f });

        var line = Plot.Add.Scatter(xs, ys, colour);
        (line.LinePattern, line.LineWidth) = (Styles.LineOf(series), joined ? LineWidth : 0);
        line.MarkerStyle = MarkerOf(series, colour);
    }

    /// <summary>The series' marker at the most that a value can be, with an arrow down from it.</summary>
    public void AddUpperBound(Series series, double distance, double x, double y)
    {
        double tip = y - 0.03 * Plot.Axes.Left.Range.Span;
        var colour = Styles.ColourOf(distance);
        marks.Add(new Mark(x, y, y, y));
        Plot.Add.Line(x, y, x, tip).Color = colour;
        Plot.Add.Marker(x, tip, MarkerShape.FilledTriangleDown, MarkerSize, colour);
        Plot.Add.Marker(x, y).MarkerStyle = MarkerOf(series, colour);
    }

    /// <summary>Lists the distances, the series and any upper bounds. The axes must have their limits by now.</summary>
    /// <param name="series">Each with what its line of the key says.</param>
    /// <param name="size">That of the panel.</param>
    public void AddKey(IEnumerable<(Series Series, string Text)> series, PixelSize size)
    {
        List<LegendItem> items = [.. distances.Select(distance => new LegendItem
        {
            LabelText = string.Create(CultureInfo.InvariantCulture, $"d = {distance}"),
            LineColor = Styles.ColourOf(distance),
            LineWidth = 4,
        })];
        items.AddRange(series.Select(entry => new LegendItem
        {
            LabelText = entry.Text,
            LineColor = Styles.Ink,
            LineWidth = LineWidth,
            LinePattern = Styles.LineOf(entry.Series),
            MarkerStyle = MarkerOf(entry.Series, Styles.Ink),
        }));
        if (marks.Exists(mark => mark.Low == mark.High))
        {
            var triangle = new MarkerStyle(MarkerShape.FilledTriangleDown, MarkerSize, Styles.Ink);
            items.Add(new LegendItem { LabelText = "no errors: upper bound", MarkerStyle = triangle });
        }

        var key = Plot.ShowLegend(items, FreeCorner(items, size));
        (key.FontSize, key.SymbolWidth) = (12, 40);
        (key.ShadowColor, key.OutlineColor) = (Colors.Transparent, Colors.LightGray);
    }

    public void Dispose() => Plot.Dispose();

    private MarkerStyle MarkerOf(Series series, Color colour) =>
        new(Styles.MarkerOf(series), MarkerSize, colour) { LineWidth = MarkerLineWidth };

    /// <summary>Rising curves leave two corners open. This is the one in which the key hides fewer marks.</summary>
    private Alignment FreeCorner(List<LegendItem> items, PixelSize size)
    {
        // The key's rough size in pixels, as a part of the area within the axes, in their units.
        var limits = Plot.Axes.GetLimits();
        int letters = items.Select(item => item.LabelText.Length).DefaultIfEmpty().Max();
        double width = (75 + 6.5 * letters) / (size.Width - 100) * limits.HorizontalSpan;
        double height = (20 + 20.0 * items.Count) / (size.Height - 80) * limits.VerticalSpan;
        int lowerRight = marks.Count(mark => limits.Right - mark.X < width && mark.Low - limits.Bottom < height);
        int upperLeft = marks.Count(mark => mark.X - limits.Left < width && limits.Top - mark.High < height);
        return upperLeft < lowerRight ? Alignment.UpperLeft : Alignment.LowerRight;
    }
}
