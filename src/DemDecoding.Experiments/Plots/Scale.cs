using ScottPlot;
using ScottPlot.TickGenerators;

namespace DemDecoding.Experiments.Plots;

/// <summary>An axis: its label, its limits, and where values lie along it.</summary>
internal sealed record Scale
{
    /// <summary>The room beyond the data at each end, as a share of their range.</summary>
    private const double Margin = 0.06;

    /// <summary>The length for which ticks are chosen where the true one is not known.</summary>
    private const float UsualPixels = 400;

    /// <param name="label">What it shows.</param>
    /// <param name="values">All that must fit on it.</param>
    /// <param name="logarithmic">What suits them.</param>
    /// <param name="wishes">The user's, which come first.</param>
    public Scale(string label, IEnumerable<double> values, bool logarithmic, AxisOptions wishes)
    {
        (Label, IsLogarithmic) = (wishes.Label ?? label, wishes.Logarithmic ?? logarithmic);
        double[] places = [.. values.Where(Holds).Select(Place)];
        if (places.Length == 0 || !Holds(wishes.Min ?? 1) || !Holds(wishes.Max ?? 1))
            throw new InvalidInputException($"The logarithmic axis '{Label}' needs values and limits above 0.");

        double least = places.Min(), most = places.Max();
        double margin = most > least ? Margin * (most - least) : IsLogarithmic || most == 0 ? 0.1 : Math.Abs(most) / 10;
        Min = wishes.Min is { } min ? Place(min) : least - margin;
        Max = wishes.Max is { } max ? Place(max) : most + margin;
        if (!(Min < Max && double.IsFinite(Max - Min)))
            throw new InvalidInputException($"The limits of the axis '{Label}' leave nothing between them.");
    }

    public string Label { get; }

    public bool IsLogarithmic { get; }

    public double Min { get; init; }

    public double Max { get; init; }

    /// <summary>The values to label, if round numbers will not do.</summary>
    public IReadOnlyList<(double Value, string Text)>? Marked { get; init; }

    /// <summary>Whether they name slots of width 1. None may then be left out, so each is broken to fit.</summary>
    public bool HasSlots { get; init; }

    public bool Holds(double value) => value > 0 || !IsLogarithmic;

    /// <summary>Zero lies far off the end of a logarithmic axis.</summary>
    public double Place(double value) => !IsLogarithmic ? value : value > 0 ? Math.Log10(value) : Min - (Max - Min);

    /// <summary>As plain data. It has ticks only where a library's own would serve badly.</summary>
    public object Describe() => new
    {
        Label,
        IsLogarithmic,
        limits = new[] { Min, Max }.Select(place => IsLogarithmic ? Math.Pow(10, place) : place),
        ticks = (Marked ?? (IsLogarithmic && Max - Min < 1 ? RoundNumbers.Labels(Min, Max, true, UsualPixels) : []))
            .Select(tick => new { tick.Value, tick.Text }),
    };

    /// <summary>Sets up an axis with as many labels as have room.</summary>
    /// <param name="axis">The axis.</param>
    /// <param name="pixels">About how long it is.</param>
    /// <param name="extent">The pixels that a label takes along it.</param>
    public void ApplyTo(IAxis axis, float pixels, Func<string, float> extent)
    {
        (axis.Min, axis.Max) = (Min, Max);
        var ticks = new NumericManual();
        double free = double.NegativeInfinity;
        foreach (var (value, text) in Marked ?? RoundNumbers.Labels(Min, Max, IsLogarithmic, pixels))
        {
            double place = Place(value), pixel = (place - Min) / (Max - Min) * pixels;
            if (place < Min - 1e-9 || place > Max + 1e-9 || !HasSlots && pixel - extent(text) / 2 < free)
                continue;
            float room = HasSlots ? (float)(pixels / (Max - Min)) - Lettering.Small / 3 : float.MaxValue;
            ticks.AddMajor(place, string.Join('\n', Lettering.Wrap(text, Lettering.Small, Math.Max(room, 1))));
            free = pixel + extent(text) / 2 + Lettering.Small;
        }

        foreach (double value in IsLogarithmic ? RoundNumbers.Unlabelled(Min, Max, pixels) : [])
            ticks.AddMinor(Place(value));
        axis.TickGenerator = ticks;
    }
}
