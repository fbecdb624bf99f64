using ScottPlot;
using SkiaSharp;

namespace DemDecoding.Experiments.Plots;

/// <summary>The legend. It lies under the panels, so it never hides data, and its entries flow like words.</summary>
internal sealed class Key
{
    private const float Edge = 12, SampleWidth = 34, Gap = 6, Between = 18;
    private const float LineHeight = Lettering.Small * Lettering.LineSpacing;

    private readonly List<List<Entry>> paragraphs = [];

    /// <summary>Draws a sample, given the left end of its middle line.</summary>
    private delegate void Sample(Plot plot, double left, double middle);

    /// <summary>Adds pens with their meanings, beginning on a new line.</summary>
    public Key Add(IEnumerable<(Pen Pen, string Text)> curves)
    {
        paragraphs.Add([.. curves.Select(curve => new Entry(curve.Text, (plot, left, middle) =>
        {
            curve.Pen.Line(plot, [left, left + SampleWidth], [middle, middle]);
            curve.Pen.Marker(plot, left + SampleWidth / 2, middle);
        }))]);
        return this;
    }

    /// <summary>Explains the special marks, if there are any among these.</summary>
    public Key Explain(IReadOnlyCollection<Mark> marks)
    {
        List<Entry> entries = [];
        if (marks.Any(mark => mark.IsEstimate))
        {
            entries.Add(new Entry("estimated, not counted", (plot, left, middle) =>
                Pen.Ink.Ring(plot, left + SampleWidth / 2, middle)));
        }

        if (marks.Any(mark => mark.IsUpperBound))
        {
            entries.Add(new Entry("upper bound", (plot, left, middle) =>
                Pen.Ink.Arrow(plot, left + SampleWidth / 2, middle + 6, middle - 4)));
        }

        paragraphs.Add(entries);
        return this;
    }

    public float Height(float width) =>
        Lay(width).Select(placed => placed.Top + placed.Lines.Count * LineHeight + Gap).DefaultIfEmpty().Max();

    public void Draw(SKCanvas canvas, float width)
    {
        float height = Height(width);
        if (height == 0)
            return;
        using var samples = new Plot();
        samples.Layout.Frameless();
        samples.HideGrid();
        foreach (var (entry, left, top, _) in Lay(width))
            entry.Sample(samples, left, height - top - LineHeight / 2);
        samples.Axes.SetLimits(0, (int)width, height - (int)height, height);
        Figure.Paint(canvas, samples, width, height);
        foreach (var (_, left, top, lines) in Lay(width))
            Lettering.Draw(canvas, lines, new(left + SampleWidth + Gap, top), Lettering.Small, SKTextAlign.Left);
    }

    /// <summary>Each paragraph is set in columns as wide as its widest entry, and centred.</summary>
    private IEnumerable<(Entry Entry, float Left, float Top, List<string> Lines)> Lay(float width)
    {
        float top = 0, room = width - 2 * Edge, longest = room - SampleWidth - Gap;
        foreach (var paragraph in paragraphs.Where(paragraph => paragraph.Count > 0))
        {
            var texts = paragraph.ConvertAll(entry => Lettering.Wrap(entry.Text, Lettering.Small, longest));
            var widths = texts.SelectMany(lines => lines).Select(line => Lettering.Width(line, Lettering.Small));
            float column = SampleWidth + Gap + widths.DefaultIfEmpty().Max() + Between;
            int columns = Math.Clamp((int)((room + Between) / column), 1, paragraph.Count);
            float left = (width - columns * column + Between) / 2;
            foreach (var row in paragraph.Zip(texts).Chunk(columns))
            {
                foreach (var (index, (entry, lines)) in row.Index())
                    yield return (entry, left + index * column, top, lines);
                top += row.Max(cell => cell.Second.Count) * LineHeight + 2;
            }
        }
    }

    private sealed record Entry(string Text, Sample Sample);
}
