using System.Globalization;
using DemDecoding.Experiments.Rates;
using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Plots;

/// <summary>
/// A hue for each value of the key that groups a figure's curves, and a stroke for each series. With only one such
/// value, the series have the hues too.
/// </summary>
internal sealed class Styles
{
    private readonly string group;
    private readonly List<string> labels, curves;

    /// <param name="series">All that the figure shows.</param>
    /// <param name="group">The key.</param>
    public Styles(IEnumerable<Series> series, string group)
    {
        this.group = group;
        labels = [.. series.Select(one => one.Label).Distinct()];
        curves = [.. series.SelectMany(one => one.Points, (one, point) => (Name: CurveOf(one, point), point))
            .OrderBy(curve => Term.Number(curve.point.Text(group) ?? ""))
            .ThenBy(curve => curve.point.Metadata.Number("n"))
            .Select(curve => curve.Name).OfType<string>().Distinct()];
    }

    private bool HuesFollowSeries => curves.Count <= 1;

    /// <summary>A value with as many digits as its interval supports: <c>0.89% (0.88 to 0.92)</c>.</summary>
    public static string WithInterval(double value, double low, double high, string unit = "")
    {
        double reach = Math.Max(Math.Min(high - value, value - low), 1e-9);
        string digits = $"F{Math.Clamp((int)Math.Ceiling(-Math.Log10(reach / 3)), 0, 6)}";
        return $"{Format(value)}{unit} ({Format(low)} to {Format(high)})";

        string Format(double number) => number.ToString(number < 1e6 ? digits : "0.0e0", CultureInfo.InvariantCulture);
    }

    /// <summary>Such as <c>d = 5</c>; null for a point without the key, or if the series' label says it all.</summary>
    public string? CurveOf(Series series, Reading point) =>
        group == Reading.DecoderKey || point.Text(group) is not { } value ? null
        : group == "d" && series.CodeOf(point) is { } code ? $"d = {value}, {series.CodeKey} = {code}"
        : $"{group} = {value}";

    public Pen PenOf(Series series) =>
        new(HuesFollowSeries ? labels.IndexOf(series.Label) : null, labels.IndexOf(series.Label));

    public Pen PenOf(Series series, Reading point) => !HuesFollowSeries && CurveOf(series, point) is { } curve
        ? PenOf(series) with { Hue = curves.IndexOf(curve) }
        : PenOf(series);

    /// <summary>Lists the curves, then the series with what is to be said of each, then any special marks.</summary>
    public Key KeyTo(
        IEnumerable<Panel> panels, IEnumerable<(Series Series, string Text)> series, string? uprights = null) =>
        new Key()
            .Add(HuesFollowSeries ? [] : curves.Select((curve, hue) => (new Pen(hue, 0), curve)))
            .Add(series.Select(one =>
                (PenOf(one.Series), curves is [var only] ? $"{only}, {one.Text}" : one.Text)))
            .Explain([.. panels.SelectMany(panel => panel.Marks)], uprights);
}
