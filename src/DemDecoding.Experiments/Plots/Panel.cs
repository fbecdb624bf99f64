using DemDecoding.Experiments.Statistics;
using ScottPlot;
using ScottPlot.Plottables;

namespace DemDecoding.Experiments.Plots;

/// <summary>A rate with its interval, at some place on the horizontal axis.</summary>
internal readonly record struct Mark(double X, Rate Rate, bool IsEstimate = false)
{
    public bool IsUpperBound => Rate.Low == 0;

    /// <summary>The values that the vertical axis must hold.</summary>
    public double[] Extent => IsUpperBound ? [Rate.High] : [Rate.Low, Rate.High];
}

/// <summary>One pair of axes, and what is drawn on them. Everything is given as values, not as places.</summary>
internal sealed class Panel(Scale x, Scale y, string? title = null) : IPanel
{
    /// <summary>About the pixels that ticks and labels take beside and below the data.</summary>
    private const float SideRoom = 105, LowerRoom = 65;

    private readonly List<Drawing> behind = [], lines = [], inFront = [];
    private readonly List<object> shapes = [];

    private delegate void Drawing(Plot plot, float zoom);

    /// <summary>All the marks that have been drawn.</summary>
    public List<Mark> Marks { get; } = [];

    /// <summary>The axes and all that is on them, as plain data.</summary>
    public object Describe() => new { title, x = x.Describe(), y = y.Describe(), shapes };

    /// <summary>Markers with error bars, joined if asked. An upper bound has an arrow, and is never joined.</summary>
    public void AddCurve(Pen pen, IEnumerable<Mark> curve, bool joined = true)
    {
        Mark[] marks = [.. curve.Where(mark => x.Holds(mark.X)).OrderBy(mark => mark.X)];
        Marks.AddRange(marks);
        shapes.Add(new
        {
            kind = "marks",
            pen = pen.Describe(),
            marks = marks.Select(mark =>
                new { mark.X, mark.Rate.Best, mark.Rate.Low, mark.Rate.High, mark.IsEstimate, mark.IsUpperBound }),
        });
        if (joined)
            AddLine(pen, marks.Where(mark => !mark.IsUpperBound).Select(mark => (mark.X, mark.Rate.Best)));
        inFront.Add((plot, zoom) => Array.ForEach(marks, mark => Draw(plot, pen with { Zoom = zoom }, mark)));
    }

    /// <summary>Markers without error bars.</summary>
    public void AddMarkers(Pen pen, IEnumerable<(double X, double Y)> points) => inFront.AddRange(
        points.Select<(double X, double Y), Drawing>(point =>
            (plot, zoom) => (pen with { Zoom = zoom }).Marker(plot, x.Place(point.X), y.Place(point.Y))));

    public void AddLine(Pen pen, IEnumerable<(double X, double Y)> points)
    {
        double[] xs = [.. points.Select(point => x.Place(point.X))], ys = [.. points.Select(point => y.Place(point.Y))];
        if (xs.Length < 2)
            return;
        lines.Add((plot, zoom) => (pen with { Zoom = zoom }).Line(plot, xs, ys));
        shapes.Add(new { kind = "line", pen = pen.Describe(), points = points.Select(at => new[] { at.X, at.Y }) });
    }

    /// <summary>Shades the room between two curves.</summary>
    public void AddBand(Pen pen, IReadOnlyList<(double X, double Low, double High)> points)
    {
        var rows = points.Select(point => new[] { point.X, point.Low, point.High });
        shapes.Add(new { kind = "band", pen = pen.Describe(), points = rows });
        Shade(pen.Colour.WithAlpha(0.15), [
            .. points.Select(point => new Coordinates(x.Place(point.X), y.Place(point.Low))),
            .. points.Reverse().Select(point => new Coordinates(x.Place(point.X), y.Place(point.High)))]);
    }

    /// <summary>An upright line in a band, for a value on the horizontal axis and its interval.</summary>
    public void AddUpright(Pen pen, Rate value)
    {
        shapes.Add(new { kind = "upright", pen = pen.Describe(), value.Best, value.Low, value.High });
        double left = x.Place(value.Low), middle = x.Place(value.Best), right = x.Place(value.High);
        Shade(Colors.Black.WithAlpha(0.06), [new(left, y.Min), new(right, y.Min), new(right, y.Max), new(left, y.Max)]);
        behind.Add((plot, zoom) => (pen with { Zoom = zoom }).Line(plot, [middle, middle], [y.Min, y.Max], Pen.Thin));
    }

    /// <summary>A thin line across the panel.</summary>
    public void AddLevel(double value)
    {
        shapes.Add(new { kind = "level", pen = Pen.Ink.Describe(), value });
        behind.Add((plot, _) => Pen.Ink.Line(plot, [x.Min, x.Max], [y.Place(value), y.Place(value)], Pen.Thin));
    }

    public Plot ToPlot(float width, float height)
    {
        var plot = new Plot();
        plot.Font.Set(Lettering.Font ?? Fonts.Default);
        plot.Grid.MajorLineColor = Colors.Black.WithAlpha(0.07);
        foreach (var draw in behind.Concat(lines).Concat(inFront))
            draw(plot, Pen.ZoomFor(width));

        float across = width - SideRoom;
        int titleLines = Write(plot.Axes.Title.Label, title ?? "", across);
        float up = height - LowerRoom - titleLines * Lettering.Medium * Lettering.LineSpacing;
        plot.Axes.Title.IsVisible = titleLines > 0;
        Write(plot.Axes.Bottom.Label, x.Label, across);
        Write(plot.Axes.Left.Label, y.Label, up + 2 * Lettering.Small);
        plot.Axes.Bottom.TickLabelStyle.FontSize = plot.Axes.Left.TickLabelStyle.FontSize = Lettering.Small;
        x.ApplyTo(plot.Axes.Bottom, across, text => Lettering.Width(text, Lettering.Small));
        y.ApplyTo(plot.Axes.Left, up, _ => Lettering.Small / 2);
        plot.Axes.Right.MinimumSize = 22;
        return plot;
    }

    private static int Write(LabelStyle label, string text, float room)
    {
        var wrapped = Lettering.Wrap(text, Lettering.Medium, room);
        (label.Text, label.FontSize, label.Bold) = (string.Join('\n', wrapped), Lettering.Medium, false);
        return wrapped.Count;
    }

    private void Shade(Color colour, Coordinates[] corners) =>
        behind.Add((plot, _) => plot.Add.Plottable(new Polygon(corners) { FillColor = colour, LineWidth = 0 }));

    private void Draw(Plot plot, Pen pen, Mark mark)
    {
        double across = x.Place(mark.X), high = y.Place(mark.Rate.High);
        double up = mark.IsUpperBound ? high : y.Place(mark.Rate.Best);
        if (mark.IsUpperBound)
        {
            pen.Arrow(plot, across, up, up - 0.04 * (y.Max - y.Min));
        }
        else
        {
            double[] above = [high - up], below = [up - y.Place(mark.Rate.Low)];
            plot.Add.Plottable(new ErrorBar([across], [up], null, null, above, below)
            {
                Color = pen.Colour,
                CapSize = 2.5f * pen.Zoom,
                LineWidth = pen.Zoom,
            });
        }

        pen.Marker(plot, across, up);
        if (mark.IsEstimate)
            pen.Ring(plot, across, up);
    }
}
