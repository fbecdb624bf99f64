using ScottPlot;
using SkiaSharp;

namespace DemDecoding.Experiments.Plots;

/// <summary>A line that is cut into its dashes before it is drawn, since Skia's SVG has no dashes of its own.</summary>
/// <param name="points">In the coordinates of the plot.</param>
/// <param name="dashes">The pixels of each dash and each space, in turn; empty for a solid line.</param>
/// <param name="colour">Its colour.</param>
/// <param name="width">Its width in pixels.</param>
internal sealed class DashedLine(Coordinates[] points, float[] dashes, Color colour, float width) : IPlottable
{
    /// <summary>Limits on an axis can put a line's end any distance outside the figure.</summary>
    private const float MostPixels = 1e6f;

    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IEnumerable<LegendItem> LegendItems => [];

    public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

    public void Render(RenderPack rp)
    {
        using var whole = new SKPath();
        whole.AddPoly([.. points.Select(point => Axes.GetPixel(point).ToSKPoint())], close: false);
        using var measure = new SKPathMeasure(whole);
        using var cut = new SKPath();
        bool isCut = dashes.Length > 0 && measure.Length < MostPixels;
        float start = 0;
        for (int index = 0; isCut && start < measure.Length; start += dashes[index++ % dashes.Length])
        {
            if (index % 2 == 0)
                measure.GetSegment(start, start + dashes[index % dashes.Length], cut, startWithMoveTo: true);
        }

        using var paint = new SKPaint
        {
            Color = colour.ToSKColor(),
            Style = SKPaintStyle.Stroke,
            StrokeWidth = width,
            StrokeJoin = SKStrokeJoin.Round,
            IsAntialias = true,
        };
        rp.Canvas.DrawPath(isCut ? cut : whole, paint);
    }
}
