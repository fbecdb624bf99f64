using DemDecoding.Experiments.Postselection;
using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Plots;

/// <summary>The logical error rate against the share of shots that post-selection discards.</summary>
internal static class DiscardPlot
{
    public static void Save(IEnumerable<Tally> rows, string path, PlotOptions options)
    {
        var curves = rows.Select(row => (Row: row, Marks: MarksOf(row))).Where(curve => curve.Marks.Count > 0).ToList();
        var marks = curves.SelectMany(curve => curve.Marks).ToList();
        if (marks.Count == 0)
            throw new InvalidInputException("There is no curve to draw: no shot with a gap was kept.");

        var panel = new Panel(
            new Scale("Shots discarded (%)", marks.Select(mark => mark.X), logarithmic: false, options.XAxis),
            new Scale("Logical error rate per kept shot", marks.SelectMany(mark => mark.Extent), true, options.YAxis));
        foreach (var (index, curve) in curves.Index())
            panel.AddCurve(new Pen(index, index), curve.Marks);
        var key = new Key().Add(curves.Select((curve, index) => (new Pen(index, index), Name(curve.Row))));
        new Figure([panel], key.Explain(marks), options).Save(path);

        string Name(Tally row) => $"{row.Decoder} {row.Metadata.Terms(Differs)}";

        bool Differs(string name) => curves.DistinctBy(curve => curve.Row.Metadata.Text(name)).Count() > 1;
    }

    /// <summary>Only the cuts that remove an error, since the others discard for nothing.</summary>
    private static List<Mark> MarksOf(Tally row) => [.. GapCounts.Curve(row).DistinctBy(cut => cut.Errors)
        .Where(cut => cut.Discards < cut.Shots).Select(cut => new Mark(100 * cut.DiscardedShare, cut.Rate))];
}
