using DemDecoding.Experiments.Estimates;
using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Rates;

/// <summary>Gathers counts and estimates, and puts them in one unit.</summary>
internal static class Readings
{
    private static readonly EnumerationOptions AnyCase = new() { MatchCasing = MatchCasing.CaseInsensitive };

    /// <summary>A file itself, or the statistics and estimates directly in a folder.</summary>
    public static IEnumerable<string> FilesAt(string path)
    {
        if (!Directory.Exists(path))
            return [path];
        string[] estimates = [.. Directory.GetFiles(path, "*" + EstimateFile.Extension).Order(StringComparer.Ordinal)];
        bool hasCounts = Directory.GetFiles(path, "*.csv*", AnyCase).Length > 0;
        return estimates.Length > 0 && !hasCounts ? estimates : TallyTable.FilesAt(path).Concat(estimates);
    }

    public static List<Reading> Load(IEnumerable<string> paths, Action<string> warn)
    {
        var files = paths.SelectMany(FilesAt).ToLookup(EstimateFile.IsNamed);
        return
        [
            .. TallyTable.Load(files[false], warn).Rows.Select(Reading.Of),
            .. EstimateFile.Best(files[true].SelectMany(EstimateFile.Read)).Select(Reading.Of),
        ];
    }

    /// <summary>Converts the readings, and says what had to be assumed.</summary>
    /// <exception cref="InvalidInputException">A rate per round is wanted, and no row has rounds.</exception>
    public static List<Reading> In(this IEnumerable<Reading> readings, RateUnit unit, Action<string> warn)
    {
        var converted = readings.Select(reading => reading.In(unit)).ToList();
        if (converted is [var first, ..] && converted.TrueForAll(row => Conversion.To(unit, row.Metadata) is null))
        {
            throw new InvalidInputException(
                $"A rate per round needs the rounds r, which {first.Metadata} lacks. Ask for rates per shot instead.");
        }

        // Our own rows, which have settings, leave the observables out only when there is one.
        var unstated = converted.FindAll(reading =>
            Conversion.StatedObservables(reading.Metadata) is null && reading.Text(Metadata.SettingsKey) is null);
        if (unit is { Observables: null } and ({ PerRound: true } or { PerLogicalQubit: true }) && unstated.Count > 0)
        {
            warn($"Took {unstated.Count} row(s) with no k, such as {unstated[0].Metadata}, to have one observable. "
                + "To confirm or change that, state the number (--observables).");
        }

        var guessed = converted.FindAll(reading => reading.Conversion.Qubits > 1 && reading.Text("k") is null);
        if (unit.LogicalQubits is null && guessed.Count > 0)
        {
            warn($"Took {guessed.Count} row(s) with no k, such as {guessed[0].Metadata}, to have a logical qubit for "
                + "each observable. With both X and Z there are half as many: state the number (--logical_qubits).");
        }

        return converted;
    }
}
