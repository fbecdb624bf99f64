using System.Text.Json;
using DemDecoding.Experiments.Comparisons;
using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Cli;

/// <summary>The results of <c>compare</c>, as tables or as JSON.</summary>
internal sealed class ComparisonReport(Comparison comparison, ulong? seed)
{
    private readonly RateReport rates = new(comparison.Totals, withPoints: false);
    private readonly Dictionary<string, Latency> latencies = comparison.Latencies;
    private readonly Metadata metadata = new(comparison.Point.Metadata);

    private double? Rounds => metadata.Number("r") is > 0 and var rounds ? rounds : null;

    public string ToText()
    {
        List<string> parts = [TextTable.Printable($"{metadata}{(seed is null ? "" : $" seed={seed}")}"), rates.Rates()];
        if (comparison.Pairs.Any())
            parts.Add(Pairs());
        if (comparison.Point.CountsObservableErrors)
            parts.Add(rates.Observables());
        if (comparison.Point.CountsGaps)
            parts.Add(rates.Curves());
        if (latencies.Count > 0)
            parts.Add(Latencies("us for a shot", 1));
        if (latencies.Count > 0 && Rounds is { } rounds)
            parts.Add(Latencies("us for a round", rounds));
        return string.Join("\n\n", parts);
    }

    public string ToJson() => Json.Object(json =>
    {
        if (seed is { } drawn)
            json.WriteNumber("seed", drawn);
        rates.Write(json, row =>
        {
            if (!latencies.TryGetValue(row.Decoder, out var latency))
                return;
            Write(json, "latency_us", latency);
            if (Rounds is { } rounds)
                Write(json, "latency_per_round_us", latency.Per(rounds));
        });
        json.WriteObjects("pairs", comparison.Pairs, pair =>
        {
            json.WriteString("first", pair.First);
            json.WriteString("second", pair.Second);
            json.WriteNumber("only_first_wrong", pair.OnlyFirstWrong);
            json.WriteNumber("only_second_wrong", pair.OnlySecondWrong);
            json.WriteNumber("p_value", pair.PValue);
        });
    });

    private static void Write(Utf8JsonWriter json, string name, Latency latency)
    {
        json.WriteStartObject(name);
        json.WriteNumber("median", latency.Median);
        json.WriteNumber("p99", latency.Percentile99);
        json.WriteNumber("p99_9", latency.Percentile999);
        json.WriteNumber("max", latency.Maximum);
        json.WriteEndObject();
    }

    private string Pairs() => TextTable.Render(
        ["first", "second", "only first wrong", "only second wrong", "McNemar p"],
        comparison.Pairs.Select(pair => new[]
        {
            pair.First, pair.Second, $"{pair.OnlyFirstWrong}", $"{pair.OnlySecondWrong}",
            pair.PValue < 1e-300 ? "<1e-300" : $"{pair.PValue:g2}",
        }));

    private string Latencies(string title, double rounds) => TextTable.Render(
        [title, "median", "99%", "99.9%", "maximum"],
        from entry in latencies
        let times = entry.Value.Per(rounds)
        select new[]
        {
            entry.Key, $"{times.Median:F2}", $"{times.Percentile99:F2}", $"{times.Percentile999:F2}",
            $"{times.Maximum:F2}",
        });
}
