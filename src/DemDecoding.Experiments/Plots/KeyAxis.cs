using DemDecoding.Experiments.Rates;
using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Plots;

/// <summary>
/// A key of the metadata as the horizontal axis. Unless all its values are numbers, each gets a slot.
/// </summary>
internal sealed class KeyAxis
{
    /// <summary>Values that span this factor or more are easier to tell apart on a logarithmic axis.</summary>
    private const double Wide = 30;

    private readonly string key;
    private readonly List<string>? slots;

    public KeyAxis(string key, IReadOnlyList<Reading> points, AxisOptions wishes)
    {
        this.key = key;
        if (points.Any(point => point.Metadata.Number(key) is null))
        {
            slots = [.. points.Select(point => point.Text(key)!).Distinct().OrderBy(Term.Number)];
            Scale = new Scale(Name(key), [-0.4, slots.Count - 0.6], false, new AxisOptions { Label = wishes.Label })
            {
                Marked = [.. slots.Select((text, slot) => ((double)slot, text))],
                HasSlots = true,
            };
            return;
        }

        double[] values = [.. points.Select(ValueOf).Distinct().Order()];
        bool logarithmic = key == "p" ? values[^1] > 0 : values[0] > 0 && values[^1] >= Wide * values[0];
        Scale = new Scale(Name(key), values, logarithmic, wishes);
        if (values.All(double.IsInteger) && wishes is { Min: null, Max: null })
            Scale = Scale with { Marked = [.. values.Select(value => (value, RoundNumbers.Plain(value)))] };
    }

    public Scale Scale { get; }

    public static string Name(string key) => key switch
    {
        "p" => "Physical error rate",
        "d" => "Distance",
        "r" => "Rounds",
        _ => key,
    };

    public double ValueOf(Reading point) => slots?.IndexOf(point.Text(key)!) ?? point.Metadata.Number(key)!.Value;
}
