using ScottPlot;
using SkiaSharp;

namespace DemDecoding.Experiments.Plots;

/// <summary>The legend. It lies under the panels, so it never hides data. A narrow figure's is set smaller.</summary>
internal sealed class Key
{
    private const float NarrowPixels = 480;

    private readonly List<List<Entry>> paragraphs = [];

    /// <summary>Draws a sample along a level line.</summary>
    private delegate void Sample(Plot plot, double left, double right, double middle, float zoom);

    public static bool IsNarrow(PlotOptions options) => options.Width * Figure.PixelsPerInch < NarrowPixels;

    /// <summary>Adds pens with their meanings, beginning on a new line.</summary>
    public Key Add(IEnumerable<(Pen Pen, string Text)> curves)
    {
        paragraphs.Add([.. curves.Select(curve => new Entry(curve.Text, (plot, left, right, middle, zoom) =>
        {
            var pen = curve.Pen with { Zoom = zoom };
            pen.Line(plot, [left, right], [middle, middle]);
            pen.Marker(plot, (left + right) / 2, middle);
        }, curve.Pen))]);
        return this;
    }

    /// <summary>Its pens and their meanings, as plain data.</summary>
    public object Describe() =>
        from entry in paragraphs.SelectMany(paragraph => paragraph)
        where entry.Pen is not null
        select new { entry.Text, pen = entry.Pen?.Describe() };

    /// <summary>Explains the special marks, if there are any among these, and any upright lines.</summary>
    public Key Explain(IReadOnlyCollection<Mark> marks, string? uprights = null)
    {
        List<Entry> entries = [];
        if (uprights is not null)
        {
            entries.Add(new Entry(uprights, (plot, left, right, middle, _) =>
                Pen.Ink.Line(plot, [(left + right) / 2, (left + right) / 2], [middle - 5, middle + 5], Pen.Thin)));
        }

        if (marks.Any(mark => mark.IsEstimate))
        {
            entries.Add(new Entry("estimated, not counted", (plot, left, right, middle, zoom) =>
                (Pen.Ink with { Zoom = zoom }).Ring(plot, (left + right) / 2, middle)));
        }

        if (marks.Any(mark => mark.IsUpperBound))
        {
            entries.Add(new Entry("upper bound", (plot, left, right, middle, zoom) =>
                (Pen.Ink with { Zoom = zoom }).Arrow(plot, (left + right) / 2, middle + 5, middle - 3)));
        }

        paragraphs.Add(entries);
        return this;
    }

    public float Height(float width) => Lay(width)
        .Select(placed => placed.Top + placed.Lines.Count * Setting.For(width).LineHeight + Setting.Gap)
        .DefaultIfEmpty().Max();

    /// <param name="canvas">Has the key's top left at its origin.</param>
    /// <param name="width">That of the figure.</param>
    /// <param name="zoom">That of the pens in the panels.</param>
    public void Draw(SKCanvas canvas, float width, float zoom)
    {
        var (height, setting) = (Height(width), Setting.For(width));
        if (height == 0)
            return;
        using var samples = new Plot();
        samples.Layout.Frameless();
        samples.HideGrid();
        foreach (var (entry, left, top, _) in Lay(width))
            entry.Sample(samples, left, left + setting.SampleWidth, height - top - setting.LineHeight / 2, zoom);
        samples.Axes.SetLimits(0, (int)width, height - (int)height, height);
        Figure.Paint(canvas, samples, width, height);
        foreach (var (_, left, top, lines) in Lay(width))
            Lettering.Draw(canvas, lines, new(left + setting.Indent, top), setting.Size, SKTextAlign.Left);
    }

    /// <summary>Each paragraph is centred: on one line if it fits, and otherwise in equal columns.</summary>
    private IEnumerable<(Entry Entry, float Left, float Top, List<string> Lines)> Lay(float width)
    {
        var setting = Setting.For(width);
        float top = 0, room = width - 2 * setting.Edge + setting.Between;
        foreach (var paragraph in paragraphs.Where(paragraph => paragraph.Count > 0))
        {
            var texts = paragraph.ConvertAll(entry =>
                Lettering.Wrap(entry.Text, setting.Size, room - setting.Between - setting.Indent));
            float[] cells = [.. texts.Select(lines => setting.Indent + setting.Between
                + lines.Select(line => Lettering.Width(line, setting.Size)).DefaultIfEmpty().Max())];
            if (cells.Sum() > room)
                cells = [.. Enumerable.Repeat(cells.Max(), Math.Max((int)(room / cells.Max()), 1))];
            float left = (width - cells.Sum() + setting.Between) / 2;
            foreach (var row in paragraph.Zip(texts).Chunk(cells.Length))
            {
                foreach (var (index, (entry, lines)) in row.Index())
                    yield return (entry, left + cells[..index].Sum(), top, lines);
                top += row.Max(cell => cell.Second.Count) * setting.LineHeight + setting.Leading;
            }
        }
    }

    private sealed record Entry(string Text, Sample Sample, Pen? Pen = null);

    /// <summary>In pixels: the text, a sample, the margin, and the room between entries and between rows.</summary>
    private sealed record Setting(float Size, float SampleWidth, float Edge, float Between, float Leading)
    {
        public const float Gap = 5;

        public float Indent => SampleWidth + Gap;

        public float LineHeight => Size * Lettering.LineSpacing;

        public static Setting For(float width) =>
            width < NarrowPixels ? new(Lettering.Tiny, 24, 4, 10, 0) : new(Lettering.Small, 34, 12, 18, 2);
    }
}
