using System.Collections.Immutable;
using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace DemDecoding.Experiments.Statistics;

/// <summary>The cells of one line, read as a spreadsheet in any country may have saved them.</summary>
internal readonly partial struct StatisticsRow(StatisticsLayout layout, string[] cells)
{
    /// <exception cref="FormatException">A cell is wrong. The message begins in lower case.</exception>
    public Tally ToTally()
    {
        if (layout.IsTooLong(cells))
            throw new FormatException("the row has more cells than the header. A cell with a separator needs quotes.");

        var tally = new Tally(Text("decoder"), Text("strong_id"), Json("json_metadata"))
        {
            Shots = Count("shots"),
            Errors = Count("errors"),
            Discards = Count("discards"),
            Seconds = Seconds(),
            CustomCounts = CustomCounts(),
        };
        return tally.Errors <= tally.Kept
            ? tally
            : throw new FormatException("the errors and discards add up to more than the shots.");
    }

    private string Text(string column) => layout.Cell(cells, column) is { Length: > 0 } text
        ? StatisticsWriter.Unguard(text)
        : throw new FormatException($"the cell for {column} is empty.");

    private long Count(string column)
    {
        var match = WholeNumber().Match(Text(column));
        string digits = string.Concat(match.Groups["digits"].Value.Where(char.IsAsciiDigit));
        return long.TryParse(digits, CultureInfo.InvariantCulture, out long count)
            ? count
            : throw new FormatException($"{column} must be a whole number in plain digits. A spreadsheet may have "
                + "rounded or grouped it: give the column the number format 0 and save again.");
    }

    private double Seconds()
    {
        string text = Text("seconds");
        if (layout.SeparatesByComma && OneGroup().IsMatch(text))
            throw new FormatException("the comma in seconds could mark decimals or thousands. Use a decimal point.");

        // Where both marks occur, the last one is the decimal mark.
        int mark = text.LastIndexOfAny([',', '.']);
        if (mark >= 0)
            text = $"{GroupMark().Replace(text[..mark], "")}.{text[(mark + 1)..]}";
        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds)
            && seconds is >= 0 and < 1e100
            ? seconds
            : throw new FormatException("seconds must be a number, zero or more.");
    }

    private Metadata Json(string column)
    {
        try
        {
            return Metadata.Parse(Text(column));
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new FormatException($"{column} is not valid JSON.", error);
        }
    }

    private ImmutableSortedDictionary<string, long> CustomCounts()
    {
        const string Column = "custom_counts";
        var counts = ImmutableSortedDictionary.CreateBuilder<string, long>(StringComparer.Ordinal);
        if (layout.Cell(cells, Column).Length == 0)
            return counts.ToImmutable();

        var notCounts = new FormatException($"{Column} must be empty, or a JSON object of whole numbers.");
        if (JsonElement.Parse(Json(Column).Json) is not { ValueKind: JsonValueKind.Object } entries)
            throw notCounts;
        foreach (var entry in entries.EnumerateObject())
        {
            bool isNumber = entry.Value.ValueKind == JsonValueKind.Number;
            counts[entry.Name] = isNumber && entry.Value.TryGetInt64(out long count) ? count : throw notCounts;
        }

        return counts.ToImmutable();
    }

    /// <summary>
    /// 1000, 1000.00, 1 000 or 1,000,000. Not 1,000 or 1.000, which are one or a thousand by country, nor 1.2E+11,
    /// which has lost digits.
    /// </summary>
    [GeneratedRegex(@"^\+?(?<digits>[0-9]+|[0-9]{1,3}([\s'’][0-9]{3})+|[0-9]{1,3}([.,][0-9]{3}){2,})"
        + "([.,](0{1,2}|0{4,}))?$")]
    private static partial Regex WholeNumber();

    [GeneratedRegex("^[1-9][0-9]{0,2},[0-9]{3}$")]
    private static partial Regex OneGroup();

    [GeneratedRegex(@"[\s'’.,](?=[0-9]{3}\b)")]
    private static partial Regex GroupMark();
}
