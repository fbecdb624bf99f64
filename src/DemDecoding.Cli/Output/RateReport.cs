using System.Text.Json;
using DemDecoding.Experiments.Postselection;
using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Cli;

/// <summary>What decoders did with their shots, as tables and as JSON.</summary>
/// <param name="rows">One for each decoder at each point.</param>
/// <param name="withPoints">Whether tables begin with a column that tells the points apart.</param>
internal sealed class RateReport(IReadOnlyList<Tally> rows, bool withPoints)
{
    /// <summary>What all rows have in common would only widen a table.</summary>
    private readonly HashSet<string> shown = [.. rows.SelectMany(row => row.Metadata.Keys).Distinct()
        .Where(key => key is "d" or "p" or "file" || rows.DistinctBy(row => row.Metadata.Text(key)).Count() > 1)];

    public string Point(Tally row) => row.Metadata.Terms(shown.Contains);

    public string Rates()
    {
        bool discards = rows.Any(row => row.Discards > 0);
        return Table(
            ["shots", .. discards ? ["discards"] : (string[])[], "errors", "error rate", "95% interval", "us/shot"],
            row => row.Shots == 0 ? [] : [[
                $"{row.Shots}", .. discards ? [$"{row.Discards}"] : (string[])[],
                .. Errors(row.Errors, row.Kept), $"{1e6 * row.Seconds / row.Shots:F2}"]]);
    }

    public string Observables() => Table(
        ["observable", "errors"],
        row => row.ErrorsByObservable().Select((errors, index) => new[] { $"L{index}", $"{errors}" }));

    /// <summary>Only the cuts that remove an error, since the others discard for nothing.</summary>
    public string Curves() => Table(
        ["min_gap", "discarded", "errors due", "errors", "error rate", "95% interval"],
        row => GapCounts.Curve(row).DistinctBy(cut => cut.Errors).Select(cut => (string[])
        [
            double.IsFinite(cut.MinGap) ? $"{cut.MinGap}" : "inf", $"{100 * cut.DiscardedShare:F3}%",
            cut.ErrorsDue.ToString(cut.ErrorsDue is 0 or >= 1 ? "F1" : "g2", null),
            .. Errors(cut.Errors, cut.Shots - cut.Discards),
        ]));

    public string GapScales() => Table(
        ["gap scale", "95% interval"],
        row => GapCounts.Scale(row) is var (best, low, high)
            ? [[$"{best:F3}", $"{low:F3} to {high:F3}"]]
            : [["-", "-"]]);

    /// <summary>Writes the array <c>decoders</c>, with any more members that the caller has for a row.</summary>
    public void Write(Utf8JsonWriter json, Action<Tally>? more = null) => json.WriteObjects("decoders", rows, row =>
    {
        json.WriteString("name", row.Decoder);
        WriteCounts(json, row.Shots, row.Discards, row.Errors);
        json.WriteNumber("seconds", row.Seconds);
        json.WriteString("strong_id", row.StrongId);
        json.WritePropertyName("metadata");
        json.WriteRawValue(row.Metadata.Json);
        json.WriteStartObject("custom_counts");
        foreach (var (name, count) in row.CustomCounts)
            json.WriteNumber(name, count);
        json.WriteEndObject();
        if (GapCounts.Curve(row) is [_, ..] curve)
        {
            json.WriteObjects("curve", curve, cut =>
            {
                json.WriteFinite("min_gap", cut.MinGap);
                WriteCounts(json, cut.Shots, cut.Discards, cut.Errors);
                json.WriteNumber("errors_due", cut.ErrorsDue);
            });
            var scale = GapCounts.Scale(row);
            json.WriteFinite("gap_scale", scale?.Best);
            json.WriteFinite("gap_scale_low", scale?.Low);
            json.WriteFinite("gap_scale_high", scale?.High);
        }

        more?.Invoke(row);
    });

    private static void WriteCounts(Utf8JsonWriter json, long shots, long discards, long errors)
    {
        var rate = Rate.Of(errors, shots - discards);
        json.WriteNumber("shots", shots);
        json.WriteNumber("errors", errors);
        json.WriteNumber("discards", discards);
        json.WriteFinite("rate", rate.Best);
        json.WriteNumber("low", rate.Low);
        json.WriteNumber("high", rate.High);
    }

    private static string[] Errors(long errors, long kept) => kept > 0 && Rate.Of(errors, kept) is var rate
        ? [$"{errors}", $"{rate.Best:0.000e-0}", $"{rate.Low:0.000e-0} to {rate.High:0.000e-0}"]
        : ["0", "-", "-"];

    private string Table(string[] header, Func<Tally, IEnumerable<string[]>> linesOf)
    {
        int first = withPoints ? 0 : 1;
        return TextTable.Render(
            ((string[])["point", "decoder", .. header])[first..],
            rows.SelectMany(linesOf, (row, cells) => ((string[])[Point(row), row.Decoder, .. cells])[first..]));
    }
}
