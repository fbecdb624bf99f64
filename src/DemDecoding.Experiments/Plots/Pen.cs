using ScottPlot;

namespace DemDecoding.Experiments.Plots;

/// <summary>
/// How a curve is drawn. Its hue picks a colour and a shape of marker, and its stroke a pattern of dashes and the
/// marker's filling. So no two pens differ in colour alone, and a figure can be read in grey.
/// </summary>
/// <param name="Hue">Counts from 0; null is plain dark ink.</param>
/// <param name="Stroke">Counts from 0, which is a solid line and a full marker.</param>
internal readonly record struct Pen(int? Hue, int Stroke)
{
    public const float Thin = 0.8f;

    /// <summary>Okabe and Ito's colours, which stay distinct for colour-blind readers.</summary>
    private static readonly string[] Palette =
        ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"];

    private static readonly float[][] Dashes =
        [[], [8, 4], [2, 3], [9, 3, 2, 3], [4, 4], [9, 3, 2, 3, 2, 3], [14, 5]];

    private static readonly MarkerShape[] Shapes =
    [
        MarkerShape.FilledCircle, MarkerShape.FilledSquare, MarkerShape.FilledTriangleUp, MarkerShape.FilledDiamond,
        MarkerShape.FilledTriangleDown, MarkerShape.Eks, MarkerShape.Cross, MarkerShape.Asterisk,
    ];

    /// <summary>The <see cref="Zoom"/> in a panel of some pixels, whose markers must not hide its curves.</summary>
    public static float ZoomFor(float width) => Math.Clamp(width / 560, 0.55f, 1);

    public static Pen Ink => new(null, 0);

    public Color Colour => Color.FromHex(Hue is { } hue ? Palette[hue % Palette.Length] : "#333333");

    /// <summary>Multiplies the size of all that it draws.</summary>
    public float Zoom { get; init; } = 1;

    private float MarkerSize => 7 * Zoom;

    private Color Fill => Colour.MixedWith(Colors.White, (Stroke % 3) switch { 0 => 0, 1 => 1, _ => 0.6 });

    public object Describe() => new
    {
        colour = Colour.ToHex(),
        fill = Fill.ToHex(),
        dashes = Dashes[Stroke % Dashes.Length],
        shape = (Hue ?? 0) % Shapes.Length,
    };

    /// <summary>Draws through points in the coordinates of a plot.</summary>
    public void Line(Plot plot, double[] xs, double[] ys, float width = 1.4f)
    {
        float zoom = Zoom;
        float[] dashes = Array.ConvertAll(Dashes[Stroke % Dashes.Length], length => length * zoom);
        Coordinates[] points = [.. xs.Zip(ys, (x, y) => new Coordinates(x, y))];
        plot.Add.Plottable(new DashedLine(points, dashes, Colour, width * zoom));
    }

    public void Marker(Plot plot, double x, double y) =>
        plot.Add.Marker(x, y).MarkerStyle = new MarkerStyle(Shapes[(Hue ?? 0) % Shapes.Length], MarkerSize, Colour)
        {
            FillColor = Fill,
            OutlineColor = Colour,
            OutlineWidth = 1.1f * Zoom,
            LineWidth = 1.3f * Zoom,
        };

    /// <summary>The ring that marks an estimate.</summary>
    public void Ring(Plot plot, double x, double y) =>
        plot.Add.Marker(x, y).MarkerStyle = new(MarkerShape.OpenCircle, 2.1f * MarkerSize, Colour) { LineWidth = Thin };

    /// <summary>The arrow that marks an upper bound.</summary>
    public void Arrow(Plot plot, double x, double y, double tip)
    {
        (this with { Stroke = 0 }).Line(plot, [x, x], [y, tip], Thin);
        plot.Add.Marker(x, tip, MarkerShape.FilledTriangleDown, 0.8f * MarkerSize, Colour);
    }
}
