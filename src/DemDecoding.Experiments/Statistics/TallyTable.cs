namespace DemDecoding.Experiments.Statistics;

/// <summary>Rows added up by <c>strong_id</c>, in the order of first appearance.</summary>
internal sealed class TallyTable
{
    private readonly OrderedDictionary<string, Tally> totals = [];

    public IReadOnlyList<Tally> Rows => totals.Values;

    public Tally? this[string strongId] => totals.GetValueOrDefault(strongId);

    /// <summary>Adds up files, and the CSV files in folders.</summary>
    /// <exception cref="InvalidInputException">A file is wrong, or two hold shots of the same seed.</exception>
    public static TallyTable Load(IEnumerable<string> paths, Action<string> warn)
    {
        var table = new TallyTable();
        Dictionary<(string StrongId, string Seed), string> seeds = [];
        Dictionary<string, string> firstRows = [];
        foreach (string path in paths.SelectMany(FilesAt))
        {
            var file = StatisticsFile.Read(path, warn);
            foreach (var row in file.Totals.Rows)
            {
                if (row.Seeds.FirstOrDefault(seed => !seeds.TryAdd((row.StrongId, seed), path)) is { } repeated)
                {
                    throw new InvalidInputException(
                        $"{seeds[(row.StrongId, repeated)]} and {path} both hold shots of {repeated} for {row.Decoder} "
                        + $"at {row.Metadata}. Adding them would count the same shots twice: leave one out.");
                }

                try
                {
                    table.Add(row);
                }
                catch (FormatException error)
                {
                    throw new InvalidInputException($"{path}: {error.Message}", error);
                }
            }

            // Two runs hardly ever agree on the errors and on the time of a batch.
            if (file.FirstRow is { Shots: >= 100, Seconds: > 0 } first && StatisticsWriter.Lines([first]) is var line
                && !firstRows.TryAdd(line, path))
            {
                warn($"{path} begins as {firstRows[line]} does. If it is a copy, its shots are counted twice.");
            }
        }

        return table;
    }

    /// <summary>A file itself, or the CSV files directly in a folder.</summary>
    public static IEnumerable<string> FilesAt(string path)
    {
        if (!Directory.Exists(path))
            return [path];
        var anyCase = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive };
        string[] files =
            [.. Directory.GetFiles(path, "*.csv", anyCase), .. Directory.GetFiles(path, "*.csv.gz", anyCase)];
        return files.Length > 0
            ? files.Order(StringComparer.Ordinal)
            : throw new InvalidInputException($"The folder {path} holds no .csv file.");
    }

    /// <exception cref="FormatException">
    /// The row contradicts an earlier one. The message begins in lower case.
    /// </exception>
    public void Add(Tally row)
    {
        if (totals.TryAdd(row.StrongId, row))
            return;

        var total = totals[row.StrongId];
        if (total.Decoder != row.Decoder || !total.Metadata.SameAs(row.Metadata))
        {
            throw new FormatException(
                $"the strong_id of {row.Decoder} at {row.Metadata} is also that of {total.Decoder} at "
                + $"{total.Metadata}.");
        }

        try
        {
            totals[row.StrongId] = total + row;
        }
        catch (OverflowException error)
        {
            throw new FormatException("the counts add up to more than 2^63.", error);
        }
    }
}
