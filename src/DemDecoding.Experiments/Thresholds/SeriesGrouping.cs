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
        var placed = rows.Where(row => row.Kept > 0).ToLookup(row => row.Metadata.Number("p") >= 0);
        if (!placed[true].Any())
            throw new InvalidInputException("No row has both shots and an error rate p in its json_metadata.");
        if (placed[false].FirstOrDefault() is { } example)
            warn($"Left out {placed[false].Count()} row(s) with no error rate p, such as {example.Metadata}.");

        return [..
            from decoder in placed[true].GroupBy(row => row.Decoder)
            from part in Split([.. decoder], [])
            from alike in part.Rows.GroupBy(row => Place(row).Distance == Measurement.UnknownDistance)
            select new Series(decoder.Key, string.Join(", ", part.Terms), Points(alike, perRound))];
    }

    private static IEnumerable<(List<Tally> Rows, string[] Terms)> Split(List<Tally> rows, string[] terms)
    {
        var keys = rows.SelectMany(row => row.Metadata.Keys).Except(["d", "p"])
            .OrderBy(key => !AlwaysParting.Contains(key)).ThenBy(key => IsNumber(rows, key)).ToList();

        // Failing all else, what tells two rows at one place apart does, as n does for two codes of one distance.
        string? parting = keys.Find(key => Parts(rows, key))
            ?? keys.Find(key => rows.GroupBy(Place).Any(rivals => Varies(rivals, key)));
        return parting is null
            ? [(rows, terms)]
            : rows.GroupBy(row => row.Metadata.Text(parting))
                .SelectMany(part => Split([.. part], part.Key is null ? terms : [.. terms, $"{parting}={part.Key}"]));
    }

    private static bool Parts(List<Tally> rows, string key)
    {
        if (!Varies(rows, key))
            return false;
        if (AlwaysParting.Contains(key) || rows.Exists(row => row.Metadata.Text(key) is null))
            return true;
        return !Follows("d") && !Follows("p");

        bool Follows(string axis) =>
            Varies(rows, axis) && (Decides(key, axis) || IsNumber(rows, key) && Decides(axis, key));

        bool Decides(string cause, string effect) =>
            !rows.GroupBy(row => row.Metadata.Text(cause)).Any(alike => Varies(alike, effect));
    }

    private static bool Varies(IEnumerable<Tally> rows, string key) =>
        rows.DistinctBy(row => row.Metadata.Text(key)).Skip(1).Any();

    private static bool IsNumber(List<Tally> rows, string key) =>
        rows.TrueForAll(row => row.Metadata.Number(key) is not null);

    private static (double Distance, double P) Place(Tally row) => (
        row.Metadata.Number("d") is > 0 and double distance ? distance : Measurement.UnknownDistance,
        row.Metadata.Number("p")!.Value);

    private static List<Measurement> Points(IEnumerable<Tally> rows, bool perRound)
    {
        if (rows.GroupBy(Place).FirstOrDefault(rivals => rivals.Count() > 1)?.ToList() is [var first, var second, ..])
        {
            throw new InvalidInputException(
                $"Two different experiments of {first.Decoder} are both described as {first.Metadata}: the circuit "
                + $"or model changed. Remove the rows of strong_id {first.StrongId} or {second.StrongId}.");
        }

        return [.. rows.OrderBy(Place).Select(row => Measure(row, perRound))];
    }

    private static Measurement Measure(Tally row, bool perRound)
    {
        var (distance, p) = Place(row);
        double? rounds = perRound ? row.Metadata.Number("r") ?? row.Metadata.Number("rounds") : 1;
        double observables = Math.Max(row.Metadata.Number("k") ?? 1, 1);
        return rounds > 0
            ? new Measurement(distance, p, row.Kept, row.Errors, rounds.Value, observables)
            : throw new InvalidInputException($"A rate per round needs the rounds r, which {row.Metadata} lacks.");
    }
}
