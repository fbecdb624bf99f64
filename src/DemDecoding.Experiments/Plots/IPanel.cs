using ScottPlot;

namespace DemDecoding.Experiments.Plots;

/// <summary>One of the plots of a <see cref="Figure"/>.</summary>
internal interface IPanel
{
    /// <summary>The panel at a size in pixels, on which its ticks and the breaks in its labels depend.</summary>
    Plot ToPlot(float width, float height);
}
