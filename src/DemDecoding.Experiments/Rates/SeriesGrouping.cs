using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Rates;

/// <summary>
/// Sorts readings into series along some keys, the axes. Metadata that merely follows an axis, such as rounds equal to
/// the distance or a file's name, keeps rows together; any other difference parts them.
/// </summary>
/// <param name="axes">Every row needs the first. Rows that lack the second are a series of their own.</param>
internal sealed class SeriesGrouping(params string[] axes)
{
    /// <summary>The rounds as they were typed, such as <c>3d</c>.</summary>
    private const string TypedRounds = "rounds";

    private static readonly string[] AlwaysParting =
    [
        "task", "code", "noise", "basis", "p", Metadata.PostselectionKey, Metadata.ObservablePostselectionKey,
        Metadata.SettingsKey,
    ];

    /// <summary>Whether the first axis must hold a number, and not just any value.</summary>
    public bool NeedsNumbers { get; init; }

    /// <exception cref="InvalidInputException">No row can be placed, or two take the same place.</exception>
    public List<Series> Group(IEnumerable<Reading> readings, RateUnit unit, Action<string> warn)
    {
        var rows = Usable(readings, unit, warn);
        var parts = rows.GroupBy(row => row.Decoder).SelectMany(decoder => Split([.. decoder], [])).ToList();

        // What sets any two series apart is named for every decoder, also for one that has only one value of it.
        var telling = parts.SelectMany(part => part.Terms).Select(term => term.Key)
            .Union(AlwaysParting.Except(axes).Where(key => Varies(rows, key))).Except([Metadata.SettingsKey]).ToList();
        return [..
            from part in parts
            let unsaid = telling.Except(part.Terms.Select(term => term.Key))
                .Where(key => !Varies(part.Rows, key) && part.Rows[0].Text(key) is not null)
            let variant = part.Terms.Select(term => term.Text).Concat(unsaid.Select(key => Term(key, part.Rows[0])))
            from alike in part.Rows.GroupBy(row => row.Text(axes[1]) is null)
            select Join(part.Rows[0].Decoder, string.Join(", ", variant), [.. alike])];
    }

    private List<Reading> Usable(IEnumerable<Reading> readings, RateUnit unit, Action<string> warn)
    {
        string axis = axes[0], name = axis switch { "p" => "error rate p", "d" => "distance d", _ => $"key '{axis}'" };
        var placed = readings.Where(row => row.Counts?.Shots != 0)
            .ToLookup(row => NeedsNumbers ? row.Metadata.Number(axis) >= 0 : row.Text(axis) is not null);
        if (!placed[true].Any())
        {
            string[] keys = [.. placed[false].SelectMany(row => row.Metadata.Keys).Distinct()];
            throw new InvalidInputException($"No row has both shots and the {name} in its json_metadata."
                + (keys.Length > 0 ? $" The keys there are {string.Join(", ", keys)}." : ""));
        }

        if (placed[false].FirstOrDefault() is { } example)
            warn($"Left out {placed[false].Count()} row(s) with no {name}, such as {example.Metadata}.");
        var rated = placed[true].In(unit, warn).ToLookup(row => row.Rate is not null);
        if (!rated[true].Any())
            throw new InvalidInputException($"No row has a rate. Take {Fault(rated[false].First())}");
        foreach (var row in rated[false])
            warn($"Left out {Fault(row)}");
        return [.. rated[true]];

        static string Fault(Reading row) => $"{row.Decoder} at {row.Metadata}. {row.Note}";
    }

    private IEnumerable<Part> Split(List<Reading> rows, (string Key, string Text)[] terms)
    {
        // Failing all else, what tells two rows at one place apart does, unless they are two codes of one distance.
        var keys = OtherKeys(rows);
        string? parting = keys.Find(key => Parts(rows, key));
        if (parting is null && CodeKey(rows) is var code)
            parting = keys.Find(key => Rivals(rows, code).Any(rivals => Varies(rivals, key)));
        return parting is null
            ? [new Part(rows, terms)]
            : rows.GroupBy(row => row.Text(parting)).SelectMany(part => Split(
                [.. part], part.Key is null ? terms : [.. terms, (parting, Describe(parting, part.First(), rows))]));
    }

    private List<string> OtherKeys(List<Reading> rows) => [.. rows.SelectMany(row => row.Metadata.Keys)
        .Except(axes).Where(key => key != TypedRounds || !axes.Contains("r"))
        .OrderBy(key => !AlwaysParting.Contains(key)).ThenBy(key => IsNumber(rows, key))];

    private bool Parts(List<Reading> rows, string key)
    {
        if (!Varies(rows, key))
            return false;
        return AlwaysParting.Contains(key) || rows.Exists(row => row.Text(key) is null) || !axes.Any(axis =>
            Varies(rows, axis) && (Decides(rows, key, axis) || IsNumber(rows, key) && Decides(rows, axis, key)));
    }

    /// <summary>A key that decides the distance, as n does, and tells rows at one place apart.</summary>
    private string? CodeKey(List<Reading> rows) => !Varies(rows, "d") ? null : OtherKeys(rows)
        .Except(["r", TypedRounds]).OrderBy(key => key != "n").FirstOrDefault(key =>
            Decides(rows, key, "d") && !(Varies(rows, "p") && Decides(rows, key, "p"))
            && Rivals(rows, null).Any(rivals => Varies(rivals, key)));

    /// <summary>Groups of different experiments at one place. A count and an estimate are no rivals.</summary>
    private IEnumerable<List<Reading>> Rivals(List<Reading> rows, string? codeKey) => rows
        .GroupBy(row => (string.Join('\0', axes.Append(codeKey ?? axes[0]).Select(row.Text)), row.Counts is null))
        .Select(Enumerable.ToList)
        .Where(rivals => rivals.Count > 1);

    private Series Join(string decoder, string variant, List<Reading> rows)
    {
        string? codeKey = CodeKey(rows);
        return Rivals(rows, codeKey).FirstOrDefault() is [var first, var second, ..]
            ? throw new InvalidInputException(
                $"Two different experiments of {decoder} are both described as {first.Metadata}: the circuit "
                + $"or model changed. Remove the rows of strong_id {first.StrongId} or {second.StrongId}.")
            : new Series(decoder, variant, rows, codeKey);
    }

    /// <summary>Settings are long, so they are told by the version, or else by the words that differ.</summary>
    private static string Describe(string key, Reading row, List<Reading> rows)
    {
        if (key != Metadata.SettingsKey)
            return Term(key, row);
        var others = rows.FindAll(other => other.Text(key) != row.Text(key));
        if (row.Metadata.Version is { } version && others.TrueForAll(other => other.Metadata.Version != version))
            return $"version {version}";
        var own = Words(row).Where(word => !others.TrueForAll(other => Words(other).Contains(word)));
        return $"{key}={string.Join(' ', own.DefaultIfEmpty(row.Text(key)))}";

        string[] Words(Reading reading) => reading.Text(key)?.Split(' ') ?? [];
    }

    private static string Term(string key, Reading row) => $"{key}={row.Text(key)}";

    private static bool Decides(List<Reading> rows, string cause, string effect) =>
        !rows.GroupBy(row => row.Text(cause)).Any(alike => Varies(alike, effect));

    private static bool Varies(IEnumerable<Reading> rows, string key) =>
        rows.DistinctBy(row => row.Text(key)).Skip(1).Any();

    private static bool IsNumber(List<Reading> rows, string key) =>
        rows.TrueForAll(row => row.Metadata.Number(key) is not null);

    /// <summary>Rows that go together, and the values that parted them from the rest.</summary>
    private sealed record Part(List<Reading> Rows, (string Key, string Text)[] Terms);
}
