using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Thresholds;

/// <summary>
/// Sorts rows into series. Metadata that merely follows the distance or the error rate, such as rounds equal to the
/// distance or a file's name, keeps rows together; any other difference parts them.
/// </summary>
internal static class SeriesGrouping
{
    private static readonly string[] AlwaysParting = ["task", "code", "noise", "basis", Metadata.SettingsKey];

    /// <exception cref="InvalidInputException">No row can be placed, or two take the same place.</exception>
    public static List<Series> Group(IEnumerable<Tally> rows, bool perRound, Action<string> warn)
    {
        var placed = rows.Where(row => row.Kept > 0).ToLookup(row => row.Metadata.Number("d") > 0 && row.Metadata.Number("p") >= 0);
        if (!placed[true].Any())
            throw new InvalidInputException("No row has shots, a distance d and an error rate p in its json_metadata.");
        if (placed[false].Any())
            warn($"Left out {placed[false].Count()} row(s) without the numbers d and p, such as {placed[false].First().Metadata}.");

        return [..
            from decoder in placed[true].GroupBy(row => row.Decoder)
            from part in Split([.. decoder], [])
            select new Series(decoder.Key, string.Join(", ", part.Terms), Points(part.Rows, perRound))];
    }

    private static IEnumerable<(List<Tally> Rows, string[] Terms)> Split(List<Tally> rows, string[] terms)
    {
        string? parting = rows.SelectMany(row => row.Metadata.Keys).Except(["d", "p"])
            .OrderBy(key => !AlwaysParting.Contains(key)).ThenBy(key => IsNumber(rows, key))
            .FirstOrDefault(key => Parts(rows, key));
        return parting is null
            ? [(rows, terms)]
            : rows.GroupBy(row => row.Metadata.Text(parting))
                .SelectMany(part => Split([.. part], part.Key is null ? terms : [.. terms, $"{parting}={part.Key}"]));
    }

    private static bool Parts(List<Tally> rows, string key)
    {
        if (rows.DistinctBy(row => row.Metadata.Text(key)).Count() == 1)
            return false;
        if (AlwaysParting.Contains(key) || rows.Exists(row => row.Metadata.Text(key) is null))
            return true;

        bool follows = Decides(key, "d") || Decides(key, "p") || IsNumber(rows, key) && (Decides("d", key) || Decides("p", key));
        return !follows;

        bool Decides(string cause, string effect) => rows.GroupBy(row => row.Metadata.Text(cause))
            .All(alike => alike.DistinctBy(row => row.Metadata.Text(effect)).Count() == 1);
    }

    private static bool IsNumber(List<Tally> rows, string key) => rows.TrueForAll(row => row.Metadata.Number(key) is not null);

    private static List<Measurement> Points(List<Tally> rows, bool perRound)
    {
        var places = rows.GroupBy(row => (D: row.Metadata.Number("d")!.Value, P: row.Metadata.Number("p")!.Value));
        return [.. places.OrderBy(place => place.Key).Select(place =>
        {
            var row = place.First();
            if (place.Skip(1).FirstOrDefault() is { } other)
            {
                throw new InvalidInputException(
                    $"Two different experiments of {row.Decoder} have the same d and p: {row.Metadata} and {other.Metadata}. "
                    + $"Choose with --where KEY=VALUE, or remove the rows of strong_id {row.StrongId} or {other.StrongId}.");
            }

            double? rounds = perRound ? row.Metadata.Number("r") ?? row.Metadata.Number("rounds") : 1;
            return rounds > 0
                ? new Measurement(place.Key.D, place.Key.P, row.Kept, row.Errors, rounds.Value, Math.Max(row.Metadata.Number("k") ?? 1, 1))
                : throw new InvalidInputException($"A rate per round needs the number of rounds r, which {row.Metadata} lacks.");
        })];
    }
}
