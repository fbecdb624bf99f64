using DemDecoding.Files;

namespace DemDecoding.Experiments.Statistics;

/// <summary>One file of statistics, with its rows added up.</summary>
internal sealed class StatisticsFile
{
    private StatisticsLayout? layout;

    private StatisticsFile()
    {
    }

    public TallyTable Totals { get; } = new();

    public Tally? FirstRow { get; private set; }

    /// <summary>Whether the last line was cut short, as a crash in the middle of a write leaves it.</summary>
    public bool IsTorn { get; private set; }

    /// <summary>Whether more rows can go at its end: it has our columns, or nothing at all.</summary>
    public bool HasStandardColumns => layout?.IsStandard ?? true;

    public bool HasHeader => layout is not null;

    public static StatisticsFile Read(string path, Action<string> warn)
    {
        var file = new StatisticsFile();
        using var input = TextInput.Open(path);
        InvalidInputException? title = null, cutShort = null;
        while (input.ReadLine() is { } line)
        {
            if (line.AsSpan().Trim(" \t,;|\"").IsEmpty || line.TrimStart().StartsWith('#'))
                continue;
            if (cutShort is not null)
                throw cutShort;

            // Files joined end to end have a header for each part.
            if (StatisticsLayout.FromHeader(line) is { } header)
                file.layout = header.Fault is { } fault ? throw input.Error(fault) : header;
            else if (file.layout is not null)
                cutShort = file.Add(file.layout, line, input);
            else
                title ??= input.Error($"this is not a statistics file: no line has the header {string.Join(',', StatisticsLayout.Required)}.");
        }

        if (file.layout is null && title is not null)
            throw title;
        if (cutShort is not null)
            warn($"Dropped a torn last line. {cutShort.Message}");
        file.IsTorn = cutShort is not null;
        return file;
    }

    /// <summary>Adds a row. One that stops short is an error only if more follow, so that error is returned.</summary>
    private InvalidInputException? Add(StatisticsLayout columns, string line, TextInput input)
    {
        string[] cells = columns.Split(line);
        try
        {
            var row = new StatisticsRow(columns, cells).ToTally();
            Totals.Add(row);
            FirstRow ??= row;
            return null;
        }
        catch (FormatException error)
        {
            bool cutShort = columns.IsTooShort(cells) || StopsInJson(columns, cells, line);
            return cutShort ? input.Error("the row is cut short.") : throw input.Error(error.Message);
        }
    }

    /// <summary>Whether the line ends inside quotes, or before the end of the JSON in its last cell.</summary>
    private static bool StopsInJson(StatisticsLayout columns, string[] cells, string line)
    {
        string last = cells[^1];
        bool isJson = last.Length > 0
            ? last == columns.Cell(cells, "json_metadata") || last == columns.Cell(cells, "custom_counts")
            : columns.IsTooShort(cells[..^1]);
        return isJson && (line.Count('"') % 2 == 1 || last.Count('{') > last.Count('}') || last is "" or "n" or "nu" or "nul");
    }
}
