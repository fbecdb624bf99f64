using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization;
using DemDecoding.Files;
using ScottPlot;
using SkiaSharp;

namespace DemDecoding.Experiments.Plots;

/// <summary>A title, panels side by side, and a key, laid out for a PNG, SVG or PDF file.</summary>
internal sealed class Figure
{
    public const float PixelsPerInch = 96;

    private const float PointsPerInch = 72, PngDotsPerInch = 288, TitleMargin = 10, Inset = 4;
    private const int PngHeaderBytes = 33;

    /// <summary>The pixels of a panel, alone or among others, and the least in which its data can be seen.</summary>
    private static readonly SKSize Alone = new(672, 480), AmongOthers = new(448, 352), Least = new(190, 130);

    private static readonly JsonSerializerOptions Style = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    private readonly IReadOnlyList<IPanel> panels;
    private readonly Key key;
    private readonly Action<string> warn;
    private readonly List<string> title;
    private readonly int columns;
    private readonly float top, keyTop;
    private readonly SKSize size, panelSize;

    /// <exception cref="InvalidInputException">The size that the options ask for is too small.</exception>
    public Figure(IReadOnlyList<IPanel> panels, Key key, PlotOptions options)
    {
        (this.panels, this.key, warn) = (panels, key, options.Warn);
        var usual = panels.Count == 1 ? Alone : AmongOthers;
        float? width = (float?)options.Width * PixelsPerInch, height = (float?)options.Height * PixelsPerInch;
        columns = panels.Count <= 3 ? panels.Count : (int)Math.Ceiling(Math.Sqrt(panels.Count));
        columns = Math.Clamp((int?)(width / Least.Width) ?? columns, 1, columns);
        int rows = (panels.Count + columns - 1) / columns;

        size.Width = width ?? columns * usual.Width;
        title = Lettering.Wrap(options.Title ?? "", Lettering.Large, size.Width - 2 * TitleMargin);
        top = title.Count > 0 ? TitleMargin + title.Count * Lettering.Large * Lettering.LineSpacing : 0;
        float text = top + key.Height(size.Width);
        float shapely = MathF.Max(size.Width / columns * usual.Height / usual.Width, 2.1f * Least.Height);
        size.Height = height ?? MathF.Ceiling(text + rows * shapely);
        panelSize = new SKSize(size.Width / columns, (size.Height - text) / rows);
        keyTop = top + rows * panelSize.Height;
        if (panelSize.Width < Least.Width || panelSize.Height < Least.Height)
        {
            throw new InvalidInputException(string.Create(
                CultureInfo.InvariantCulture,
                $"The figure is too small for its labels and key. It needs a width of {Inches(Least.Width):F1} inches, "
                + $"and at this width a height of {Inches(text + rows * Least.Height):F1}."));
        }

        static float Inches(float pixels) => MathF.Ceiling(10 * pixels / PixelsPerInch) / 10;
    }

    /// <summary>The chunk that Skia leaves out: 11,339 dots a metre each way, and its checksum.</summary>
    private static ReadOnlySpan<byte> PngResolution =>
        [0, 0, 0, 9, 0x70, 0x48, 0x59, 0x73, 0, 0, 0x2C, 0x4B, 0, 0, 0x2C, 0x4B, 1, 0xA5, 0x3D, 0x96, 0xA9];

    public static void Paint(SKCanvas canvas, Plot plot, float width, float height)
    {
        // ScottPlot paints twice when its limits are new, which would double every line of a vector file.
        plot.RenderInMemory((int)width, (int)height);
        plot.RenderManager.ClearCanvasBeforeEachRender = false;
        int unclipped = canvas.Save();
        plot.Render(canvas, (int)width, (int)height);
        canvas.RestoreToCount(unclipped);
    }

    /// <summary>A <see cref="Chart"/>'s panels and key as JSON, from which the Python package draws it.</summary>
    public string Describe() => JsonSerializer.Serialize(
        new { panels = panels.Cast<Panel>().Select(panel => panel.Describe()), columns, key = key.Describe() }, Style);

    public void Save(string path)
    {
        if (Lettering.Font is null)
            warn("No font is installed, so the figure has no text. Install one, such as fonts-dejavu-core.");
        using var bytes = new MemoryStream();
        Action<Stream> write = FigureFormat.Of(path) switch
        {
            FigureFormat.Svg => WriteSvg,
            FigureFormat.Pdf => WritePdf,
            _ => WritePng,
        };
        write(bytes);
        AtomicOutput.WriteAllBytes(path, bytes.ToArray());
    }

    private void WriteSvg(Stream stream)
    {
        using var canvas = SKSvgCanvas.Create(SKRect.Create(size), stream);
        Paint(canvas, scale: 1);
    }

    private void WritePdf(Stream stream)
    {
        const float Scale = PointsPerInch / PixelsPerInch;
        using var document = SKDocument.CreatePdf(stream);
        Paint(document.BeginPage(size.Width * Scale, size.Height * Scale), Scale);
        document.Close();
    }

    private void WritePng(Stream stream)
    {
        const float Scale = PngDotsPerInch / PixelsPerInch;
        using var surface = SKSurface.Create(new SKImageInfo((int)(size.Width * Scale), (int)(size.Height * Scale)));
        Paint(surface.Canvas, Scale);
        using var image = surface.Snapshot();
        using var png = image.Encode(SKEncodedImageFormat.Png, 100);
        stream.Write(png.Span[..PngHeaderBytes]);
        stream.Write(PngResolution);
        stream.Write(png.Span[PngHeaderBytes..]);
    }

    private void Paint(SKCanvas canvas, float scale)
    {
        canvas.Scale(scale);
        using var white = new SKPaint { Color = SKColors.White };
        canvas.DrawRect(SKRect.Create(size), white);
        Lettering.Draw(canvas, title, new(size.Width / 2, TitleMargin), Lettering.Large, SKTextAlign.Center);
        foreach (var (index, panel) in panels.Index())
        {
            using var plot = panel.ToPlot(panelSize.Width - Inset, panelSize.Height);
            using var untranslated = new SKAutoCanvasRestore(canvas);
            canvas.Translate(Inset + index % columns * panelSize.Width, top + index / columns * panelSize.Height);
            Paint(canvas, plot, panelSize.Width - Inset, panelSize.Height);
        }

        canvas.Translate(0, keyTop);
        key.Draw(canvas, size.Width, Pen.ZoomFor(panelSize.Width - Inset));
    }
}
