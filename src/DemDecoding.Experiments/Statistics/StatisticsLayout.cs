using CsvHelper;

namespace DemDecoding.Experiments.Statistics;

/// <summary>What a header line says about the rows under it: their separator, and where each column is.</summary>
internal sealed class StatisticsLayout
{
    public static readonly string[] Required =
        ["shots", "errors", "discards", "seconds", "decoder", "strong_id", "json_metadata"];

    private static readonly CsvReaderOptions[] Dialects = [.. ",;\t|".Select(separator => new CsvReaderOptions
    {
        Separator = separator,
        HasHeader = false,
        TrimWhitespace = true,
        BufferSize = 4096,
    })];

    private readonly CsvReaderOptions dialect;
    private readonly string[] columns;

    private StatisticsLayout(CsvReaderOptions dialect, string line)
    {
        this.dialect = dialect;
        columns = [.. Split(line).Select(name => name.ToLowerInvariant().Replace(' ', '_'))];
    }

    public bool SeparatesByComma => dialect == Dialects[0];

    /// <summary>Whether rows that <see cref="StatisticsWriter"/> writes fit under this header.</summary>
    public bool IsStandard => SeparatesByComma && columns.SequenceEqual([.. Required, "custom_counts"]);

    /// <summary>What keeps this header from being used, if anything.</summary>
    public string? Fault =>
        Required.Except(columns).FirstOrDefault() is { } missing ? $"the header has no column '{missing}'."
        : Required.FirstOrDefault(name => columns.Count(name) > 1) is { } twice ? $"the header has '{twice}' twice."
        : null;

    /// <summary>The layout that a line sets, or null if it is no header.</summary>
    public static StatisticsLayout? FromHeader(string line) =>
        line.Contains("errors", StringComparison.OrdinalIgnoreCase)
            ? Dialects.Select(dialect => new StatisticsLayout(dialect, line))
                .FirstOrDefault(layout => layout.columns.Intersect(Required).Count() > Required.Length / 2)
            : null;

    public string[] Split(string line)
    {
        using var reader = CsvReader.FromText(line, dialect);
        return reader.Read() ? [.. reader.Current.ToArray().Select(cell => cell.Trim())] : [];
    }

    public bool IsTooShort(string[] cells) => Required.Any(name => Array.IndexOf(columns, name) >= cells.Length);

    public bool IsTooLong(string[] cells) => cells.Skip(columns.Length).Any(cell => cell.Length > 0);

    /// <summary>The cell of a row in a column, which is empty if the header or the row has none.</summary>
    public string Cell(string[] cells, string column) => cells.ElementAtOrDefault(Array.IndexOf(columns, column)) ?? "";
}
