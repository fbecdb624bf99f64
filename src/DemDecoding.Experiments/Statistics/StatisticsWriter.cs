using System.Globalization;
using System.Text.Json;

namespace DemDecoding.Experiments.Statistics;

/// <summary>Writes rows as sinter does, with its columns and its padding.</summary>
internal static class StatisticsWriter
{
    public const string Header =
        "     shots,    errors,  discards, seconds,decoder,strong_id,json_metadata,custom_counts\n";

    /// <summary>A spreadsheet would run a cell that begins with one of these, so it gets an apostrophe first.</summary>
    private const string FormulaStarts = "=+-@";

    public static string Table(IEnumerable<Tally> rows) => Header + Lines(rows);

    public static string Lines(IEnumerable<Tally> rows) => string.Concat(rows.Select(Line));

    /// <summary>Takes off the apostrophe that kept a cell from being a formula.</summary>
    public static string Unguard(string cell) => cell is ['\'', ..] && IsFormula(cell) ? cell[1..] : cell;

    /// <summary>Any text as a cell that stays text.</summary>
    public static string TextCell(string text) => Cell(Guard(text));

    private static string Line(Tally row)
    {
        string counts = row.CustomCounts.IsEmpty ? "" : JsonSerializer.Serialize(row.CustomCounts);
        return string.Create(
            CultureInfo.InvariantCulture,
            $"{row.Shots,10},{row.Errors,10},{row.Discards,10},{row.Seconds,8:0.000###},{TextCell(row.Decoder)},"
            + $"{TextCell(row.StrongId)},{Cell(row.Metadata.PythonJson)},{Cell(counts)}\n");
    }

    private static bool IsFormula(string text) =>
        text.TrimStart('\'') is [var first, ..] && FormulaStarts.Contains(first);

    private static string Guard(string text) => (IsFormula(text) ? "'" + text : text).ReplaceLineEndings(" ");

    private static string Cell(string text) =>
        text.AsSpan().ContainsAny(",;\t\"") ? $"\"{text.Replace("\"", "\"\"")}\"" : text;
}
