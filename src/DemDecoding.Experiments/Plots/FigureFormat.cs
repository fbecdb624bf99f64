namespace DemDecoding.Experiments.Plots;

/// <summary>Tells a figure's format from its file's name, without loading anything that draws.</summary>
internal static class FigureFormat
{
    public const string Png = ".png", Svg = ".svg", Pdf = ".pdf", Choices = $"{Png}, {Svg} or {Pdf}";

    public static string Of(string path) => Path.GetExtension(path).ToLowerInvariant();

    public static bool IsKnown(string path) => Of(path) is Png or Svg or Pdf;
}
