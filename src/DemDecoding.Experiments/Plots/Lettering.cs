using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using SkiaSharp;

namespace DemDecoding.Experiments.Plots;

/// <summary>Measures, wraps and draws a figure's text. Sizes are in pixels, of which an inch has 96.</summary>
internal static partial class Lettering
{
    public const float Tiny = 10, Small = 12, Medium = 13.5f, Large = 15, LineSpacing = 1.35f;

    private static readonly string[] PreferredFonts = ["DejaVu Sans", "Segoe UI", "Helvetica Neue", "Liberation Sans"];

    /// <summary>An installed font; null if there is none, and a figure would come out with no text.</summary>
    public static string? Font { get; } = SKFontManager.Default.GetFontFamilies() is var installed
        ? PreferredFonts.Intersect(installed).Concat(installed).FirstOrDefault()
        : null;

    private static SKTypeface Typeface { get; } = SKTypeface.FromFamilyName(Font);

    /// <summary>Control characters cannot stand in XML, and have no glyph.</summary>
    public static string Printable(string text) => string.Concat(text.EnumerateRunes()
        .Select(rune => Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? new Rune(' ') : rune));

    public static float Width(string text, float size)
    {
        using var font = Sized(size);
        return font.MeasureText(Printable(text));
    }

    /// <summary>Breaks text into lines that fit a width, between words where it can.</summary>
    public static List<string> Wrap(string text, float size, float width)
    {
        List<string> lines = [];
        using var font = Sized(size);
        for (string rest = Printable(text); rest.Length > 0;)
        {
            int fits = Math.Max(font.BreakText(rest, width), StringInfo.GetNextTextElementLength(rest));
            int end = fits < rest.Length && LastBreak(rest, fits) is > 0 and int space ? space : fits;
            lines.Add(rest[..end]);
            rest = rest[end..].TrimStart(' ');
        }

        return lines;
    }

    /// <summary>Draws lines, one under another, from a point at the top of the first.</summary>
    public static void Draw(SKCanvas canvas, IEnumerable<string> lines, SKPoint top, float size, SKTextAlign align)
    {
        using var font = Sized(size);
        using var paint = new SKPaint { Color = SKColors.Black, IsAntialias = true };
        foreach (var (index, line) in lines.Index())
            canvas.DrawText(line, top.X, top.Y + size * (1 + index * LineSpacing), align, font, paint);
    }

    /// <summary>The last space up to a place; if possible, one outside any term or value with its interval.</summary>
    private static int LastBreak(string text, int place)
    {
        string bound = Unbreakable().Replace(text, match => match.Value.Replace(' ', '_'));
        return bound.LastIndexOf(' ', place) is > 0 and int space ? space : text.LastIndexOf(' ', place);
    }

    [GeneratedRegex(@"(\S+ = )?\S+ \(\S+ to \S+\)|\S+ = \S+")]
    private static partial Regex Unbreakable();

    /// <summary>Unhinted, so that text is as wide in every format.</summary>
    private static SKFont Sized(float size) =>
        new(Typeface, size) { LinearMetrics = true, Subpixel = true, Hinting = SKFontHinting.None };
}
