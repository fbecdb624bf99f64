using DemDecoding.Experiments.Budgets;
using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;

namespace DemDecoding.Experiments.Plots;

/// <summary>An error budget as bars, and as shaded qubits on their layout.</summary>
internal static class BudgetPlot
{
    private const int MostBars = 16, LongestName = 24;

    private const string ExponentName = "Exponent: d ln(rate) / d ln(noise)";

    private static string FontName => Lettering.Font ?? Fonts.Default;

    /// <param name="sources">The largest first.</param>
    /// <param name="coordinates">Those of the qubits that have any; null if the sources are not qubits.</param>
    /// <param name="options">The title and the size.</param>
    public static Figure Of(
        Exponent[] sources, IReadOnlyDictionary<string, double[]>? coordinates, PlotOptions options)
    {
        string kind = coordinates is null ? "Source" : "Qubit";
        var bars = new Bars(
            [.. sources.Take(MostBars)],
            sources.Length > MostBars ? $"{kind}: the largest {MostBars} of {sources.Length}" : kind);
        return new Figure(coordinates is null ? [bars] : [bars, new Layout(sources, coordinates)], new Key(), options);
    }

    private static Plot Blank(string across, string up)
    {
        var plot = new Plot();
        plot.Font.Set(FontName);
        plot.Grid.MajorLineColor = Colors.Black.WithAlpha(0.07);
        foreach (var (axis, text) in new (IAxis, string)[] { (plot.Axes.Bottom, across), (plot.Axes.Left, up) })
        {
            (axis.Label.Text, axis.Label.FontSize, axis.Label.Bold) = (text, Lettering.Medium, false);
            axis.TickLabelStyle.FontSize = Lettering.Small;
        }

        return plot;
    }

    private sealed class Bars(Exponent[] sources, string kind) : IPanel
    {
        public Plot ToPlot(float width, float height)
        {
            string[] names = [.. sources.Select(source => Lettering.Printable(source.Name))
                .Select(name => name.Length > LongestName ? name[..(LongestName - 1)] + "…" : name)];
            float room = Math.Max(width - names.Max(name => Lettering.Width(name, Lettering.Small)) - 60, 80);
            var plot = Blank(string.Join('\n', Lettering.Wrap(ExponentName, Lettering.Medium, room)), kind);
            double[] places = [.. sources.Select((_, rank) => -(double)rank)];
            plot.Add.Bars(sources.Zip(places, (source, place) => new Bar
            {
                Position = place,
                Value = source.Best,
                Size = 0.7,
                FillColor = new Pen(0, 0).Colour.MixedWith(Colors.White, 0.35),
                LineWidth = 0,
                Orientation = Orientation.Horizontal,
            }).ToArray());
            double[] values = [.. sources.Select(source => source.Best)];
            double[] above = [.. sources.Select(source => source.High - source.Best)];
            double[] below = [.. sources.Select(source => source.Best - source.Low)];
            plot.Add.Plottable(new ErrorBar(values, places, above, below, null, null)
            {
                Color = Pen.Ink.Colour,
                CapSize = 2.5f,
            });
            var extent = sources.SelectMany(source => new[] { 0, source.Low, source.High });
            new Scale(ExponentName, extent, logarithmic: false, new AxisOptions())
                .ApplyTo(plot.Axes.Bottom, room, text => Lettering.Width(text, Lettering.Small));
            plot.Axes.Left.TickGenerator = new NumericManual(places, names);
            plot.Axes.SetLimitsY(0.4 - sources.Length, 0.6);
            plot.Grid.YAxisStyle.IsVisible = false;
            return plot;
        }
    }

    /// <summary>If some qubit has no coordinates, they all go into a square, by their numbers.</summary>
    private sealed class Layout(Exponent[] qubits, IReadOnlyDictionary<string, double[]> coordinates)
        : IPanel, IHasColorAxis
    {
        /// <summary>The smallest disc, in pixels, that holds a qubit's number.</summary>
        private const float NumberedDisc = 19;

        public IColormap Colormap { get; set; } = new ScottPlot.Colormaps.Viridis().Reversed();

        public ScottPlot.Range GetRange() => new(0, Math.Max(qubits[0].Best, 1e-6));

        public Plot ToPlot(float width, float height)
        {
            bool isPlaced = qubits.All(qubit => coordinates.GetValueOrDefault(qubit.Name) is [_, ..]);
            int side = (int)Math.Ceiling(Math.Sqrt(qubits.Length));
            var placed = qubits.OrderBy(qubit => qubit.Name.Length).ThenBy(qubit => qubit.Name, StringComparer.Ordinal)
                .Select((qubit, index) => (qubit.Name, qubit.Best, At: isPlaced
                    ? new Coordinates(coordinates[qubit.Name][0], coordinates[qubit.Name].ElementAtOrDefault(1))
                    : new Coordinates(index % side, index / side))).ToList();
            var plot = isPlaced ? Blank("x", "y") : Blank("No coordinates: qubits by number", "");
            plot.HideGrid();
            if (!isPlaced)
                plot.Axes.Bottom.TickGenerator = plot.Axes.Left.TickGenerator = new NumericManual();

            // Both axes have one scale, and y runs downward as in Stim's diagrams.
            double gap = placed.SelectMany(one => placed.Select(other => one.At.Distance(other.At)))
                .Where(apart => apart > 0).DefaultIfEmpty(1).Min();
            var box = new CoordinateRect(
                placed.Min(qubit => qubit.At.X), placed.Max(qubit => qubit.At.X),
                placed.Min(qubit => qubit.At.Y), placed.Max(qubit => qubit.At.Y));
            var margins = new PixelPadding(left: 55, right: 85, bottom: 50, top: 12);
            double across = width - margins.Horizontal, up = height - margins.Vertical;
            double pixels = Math.Min(across / (box.Width + 1.2 * gap), up / (box.Height + 1.2 * gap));
            plot.Layout.Fixed(margins);
            plot.Axes.SetLimits(
                box.HorizontalCenter - across / pixels / 2, box.HorizontalCenter + across / pixels / 2,
                box.VerticalCenter + up / pixels / 2, box.VerticalCenter - up / pixels / 2);
            float disc = (float)Math.Clamp(0.92 * gap * pixels, 3, 40);
            foreach (var (name, exponent, at) in placed)
            {
                double shade = Math.Clamp(exponent / GetRange().Max, 0, 1);
                plot.Add.Marker(at, MarkerShape.FilledCircle, disc, Colormap.GetColor(shade));
                if (disc < NumberedDisc)
                    continue;
                var number = plot.Add.Text(name, at);
                (number.LabelAlignment, number.LabelFontSize) = (Alignment.MiddleCenter, Lettering.Tiny);
                number.LabelFontColor = shade > 0.45 ? Colors.White : Colors.Black;
                number.LabelFontName = FontName;
            }

            var scale = plot.Add.ColorBar(this);
            (scale.Label, scale.Width, scale.LabelStyle.Bold) = ("Exponent", 12, false);
            (scale.LabelStyle.FontSize, scale.LabelStyle.FontName) = (Lettering.Medium, FontName);
            return plot;
        }
    }
}
