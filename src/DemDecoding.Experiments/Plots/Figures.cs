using DemDecoding.Experiments.Thresholds;

namespace DemDecoding.Experiments.Plots;

/// <summary>Draws the figure that the options ask for.</summary>
internal static class Figures
{
    public static void Save(IReadOnlyList<ThresholdEstimate> estimates, string path, PlotOptions options)
    {
        if (!Figure.HasFonts)
            options.Warn("No font is installed, so the figure has no text. Install one, such as fonts-dejavu-core.");
        using var figure = options.Collapse ? CollapsePlot.Draw(estimates, options) : RatePlot.Draw(estimates, options);
        figure.Save(path);
    }
}
