using DemDecoding.Experiments.Thresholds;
using DemDecoding.Files;
using ScottPlot;
using SkiaSharp;

namespace DemDecoding.Experiments.Plots;

/// <summary>Draws the panels that the options ask for, side by side, into a PNG or SVG file.</summary>
internal static class Figure
{
    private const int PngScale = 2, TitleHeight = 34;

    public static void Save(IReadOnlyList<ThresholdEstimate> estimates, string path, PlotOptions options)
    {
        if (Styles.Font is null)
            options.Warn("No font is installed, so the figure has no text. Install one, such as fonts-dejavu-core.");
        var shown = options.Collapse ? CollapsePlot.Drawable(estimates, options) : RatePlot.Drawable(estimates);
        var groups = shown.Chunk(options.Panels ? 1 : shown.Count).ToList();
        var size = groups.Count == 1 ? new PixelSize(820, 600) : new PixelSize(520, 400);
        var styles = new Styles(shown);
        var panels = groups.ConvertAll(group => options.Collapse
            ? CollapsePlot.Draw(group, styles, size, options)
            : RatePlot.Draw(group, shown, styles, size, options));
        try
        {
            AtomicOutput.WriteAllBytes(path, Render(panels, size, options.Title, FigureFormat.IsSvg(path)));
        }
        finally
        {
            panels.ForEach(panel => panel.Dispose());
        }
    }

    private static byte[] Render(List<Panel> panels, PixelSize size, string? title, bool asSvg)
    {
        int columns = panels.Count <= 3 ? panels.Count : (int)Math.Ceiling(Math.Sqrt(panels.Count));
        int top = string.IsNullOrEmpty(title) ? 0 : TitleHeight;
        int width = columns * (int)size.Width, height = top + (panels.Count + columns - 1) / columns * (int)size.Height;
        if (asSvg)
        {
            using var text = new MemoryStream();
            using (var canvas = SKSvgCanvas.Create(SKRect.Create(width, height), text))
                Paint(canvas);
            return text.ToArray();
        }

        using var surface = SKSurface.Create(new SKImageInfo(width * PngScale, height * PngScale));
        surface.Canvas.Scale(PngScale);
        Paint(surface.Canvas);
        using var image = surface.Snapshot();
        using var png = image.Encode(SKEncodedImageFormat.Png, 100);
        return png.ToArray();

        void Paint(SKCanvas canvas)
        {
            using var paint = new SKPaint { Color = SKColors.White, IsAntialias = true };
            canvas.DrawRect(0, 0, width, height, paint);
            foreach (var (index, panel) in panels.Index())
            {
                // ScottPlot paints twice when its limits are new, which would double every line of an SVG file.
                panel.Plot.RenderInMemory((int)size.Width, (int)size.Height);
                int untranslated = canvas.Save();
                canvas.Translate(index % columns * size.Width, top + index / columns * size.Height);
                panel.Plot.RenderManager.ClearCanvasBeforeEachRender = false;
                panel.Plot.Render(canvas, (int)size.Width, (int)size.Height);
                canvas.RestoreToCount(untranslated);
            }

            using var typeface = SKTypeface.FromFamilyName(Styles.Font);
            using var font = new SKFont(typeface, 17);
            paint.Color = SKColors.Black;
            canvas.DrawText(
                Styles.Printable(title ?? ""), width / 2f, TitleHeight - 8, SKTextAlign.Center, font, paint);
        }
    }
}
