using DemDecoding.Experiments.Postselection;
using DemDecoding.Experiments.Statistics;
using DemDecoding.Files;
using ScottPlot;

namespace DemDecoding.Experiments.Plots;

/// <summary>The logical error rate against the share of shots that post-selection discards.</summary>
internal static class DiscardPlot
{
    public static void Save(IEnumerable<Tally> rows, string path, PlotOptions options)
    {
        using var plot = new Plot();
        foreach (var row in rows)
        {
            var cuts = GapCounts.Curve(row).FindAll(cut => cut.Errors > 0);
            plot.Add.Scatter(cuts.ConvertAll(cut => new Coordinates(cut.DiscardedShare, Math.Log10(cut.Rate.Best))))
                .LegendText = $"{row.Decoder} {row.Metadata}";
        }

        plot.Title(options.Title ?? "");
        plot.XLabel("Share of shots discarded");
        plot.YLabel("Logarithm of the logical error rate");
        AtomicOutput.WriteAllBytes(path, path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase)
            ? System.Text.Encoding.UTF8.GetBytes(plot.GetSvgXml(820, 600))
            : plot.GetImageBytes(820, 600, ImageFormat.Png));
    }
}
