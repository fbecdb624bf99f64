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
                title ??= input.Error("this is not a statistics file: no line has sinter's header, shots,errors,...");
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
        if (line.Count('"') % 2 == 1)
            return input.Error("the row is cut short inside quotes.");
        try
        {
            var row = new StatisticsRow(columns, cells).ToTally();
            Totals.Add(row);
            FirstRow ??= row;
            return null;
        }
        catch (FormatException error)
        {
            return StopsShort(columns, cells) ? input.Error("the row is cut short.") : throw input.Error(error.Message);
        }
    }

    /// <summary>Whether a row lacks cells, or ends between the two quotes that stand for one within its JSON.</summary>
    private static bool StopsShort(StatisticsLayout columns, string[] cells) => cells[^1] switch
    {
        ['{', ..] and not [.., '}'] => true,
        "" or "n" or "nu" or "nul" => columns.IsTooShort(cells[..^1]),
        _ => columns.IsTooShort(cells),
    };
}
