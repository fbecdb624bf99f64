namespace DemDecoding.Experiments.Plots;

/// <summary>Tells a figure's format from its file's name, without loading anything that draws.</summary>
internal static class FigureFormat
{
    public static bool IsSvg(string path) => path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase);

    public static bool IsKnown(string path) => IsSvg(path) || path.EndsWith(".png", StringComparison.OrdinalIgnoreCase);
}
