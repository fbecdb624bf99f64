using DemDecoding.Experiments.Plots;
using DemDecoding.Experiments.Postselection;
using DemDecoding.Experiments.Statistics;
using Microsoft.Data.Analysis;

namespace DemDecoding.Experiments;

/// <summary>
/// The logical error rate against the share of shots that post-selection by the gap discards, from the statistics of
/// points that had <see cref="SweepPoint.CountsGaps"/>.
/// </summary>
public static class DiscardCurves
{
    /// <summary>Reads the curves in files or folders.</summary>
    /// <returns>
    /// A frame of statistics with a row for each cut of each curve, as the cut would have left it. Its column
    /// <c>min_gap</c> is the cut, and <c>errors_due</c> the sum of 1 / (1 + e^gap) over the shots kept, which
    /// <c>errors</c> should match.
    /// </returns>
    public static DataFrame Load(IEnumerable<string> paths, Action<string>? warn = null)
    {
        warn ??= Console.Error.WriteLine;
        return Frames.OfCurves(GapCounts.WithCurves(TallyTable.Load(paths, warn).Rows, warn));
    }

    /// <summary>Draws the curves in files or folders, as <see cref="Experiment.Plot"/> draws rates.</summary>
    public static void Plot(IEnumerable<string> paths, string figure, PlotOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(figure);
        options ??= new PlotOptions();
        DiscardPlot.Save(TallyTable.Load(paths, options.Warn).Rows, figure, options);
    }
}
