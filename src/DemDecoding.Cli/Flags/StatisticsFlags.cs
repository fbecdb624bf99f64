using System.CommandLine;
using DemDecoding.Experiments.Rates;
using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Cli;

/// <summary>The statistics files that a subcommand reads, and which of their rows it keeps.</summary>
internal sealed class StatisticsFlags
{
    private readonly Argument<string[]> paths = new("statistics")
    {
        Description = "Files written by sweep, sinter or estimate, or folders of them.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string[]> decoders, conditions;

    public StatisticsFlags(Subcommand command)
    {
        command.Arguments.Add(paths);
        decoders = command.With(CommaList.Option<string>("--decoders", "Keep only these decoders."));
        decoders.AllowMultipleArgumentsPerToken = false;
        conditions = command.With(ExperimentFlags.Repeated(
            "--where", "key=value,...", "Keep only rows with such metadata, as in basis=x,d=7,9,11 or 'r>=3'."));
    }

    /// <summary>The counts, added up.</summary>
    /// <param name="arguments">The call.</param>
    /// <param name="terminal">Gets the warnings.</param>
    /// <param name="output">A file that the subcommand will write, and so must not read.</param>
    public List<Tally> Load(ParseResult arguments, Terminal terminal, string? output = null) => Keep(
        arguments,
        () => TallyTable.Load(Files(arguments, TallyTable.FilesAt, output), terminal.Warn).Rows,
        row => (row.Decoder, row.Metadata));

    /// <summary>The same, with any estimates.</summary>
    public List<Reading> LoadReadings(ParseResult arguments, Terminal terminal, string? output = null) => Keep(
        arguments,
        () => Readings.Load(Files(arguments, Readings.FilesAt, output), terminal.Warn),
        row => (row.Decoder, row.Metadata));

    public string[] Paths(ParseResult arguments) => ExperimentFlags.RequirePaths(arguments.GetValue(paths));

    private string[] Files(ParseResult arguments, Func<string, IEnumerable<string>> filesAt, string? output)
    {
        string[] files = [.. Paths(arguments).SelectMany(filesAt)];
        foreach (string file in output is null ? [] : files)
            FileOption.RefuseClash("The input", file, "--out", output!);
        return files;
    }

    private IEnumerable<Predicate<Metadata>> Conditions(string text)
    {
        var bounds = Term.Pieces(text).Select(Bound.Of).OfType<Bound>().ToList();
        if (bounds.Find(bound => bound.Limit is null or double.NaN) is { } wrong)
            throw new UsageException($"{conditions.Name} needs a number after {wrong.Key}{wrong.Relation}.");
        string[] rest = [.. Term.Pieces(text).Where(piece => Bound.Of(piece) is null)];
        var terms = ExperimentFlags.Terms(conditions.Name, rest.Length > 0 ? [string.Join(',', rest)] : []);
        return [.. bounds.ConvertAll<Predicate<Metadata>>(bound => bound.Selects),
            .. terms.ConvertAll<Predicate<Metadata>>(term => term.Selects)];
    }

    /// <summary>Checks the flags before anything is read.</summary>
    private List<T> Keep<T>(
        ParseResult arguments, Func<IReadOnlyList<T>> load, Func<T, (string Decoder, Metadata Metadata)> describe)
    {
        string[] names = arguments.GetValue(decoders) ?? [];
        var wanted = (arguments.GetValue(conditions) ?? []).SelectMany(Conditions).ToList();
        var all = load();
        string[] present = [.. all.Select(row => describe(row).Decoder).Distinct()];
        if (names.Except(present).FirstOrDefault() is { } absent)
            throw new InvalidInputException($"No row is of the decoder '{absent}'.{Suggestion.For(absent, present)}");
        var kept = all.Where(row => names.Length == 0 || names.Contains(describe(row).Decoder))
            .Where(row => wanted.TrueForAll(selects => selects(describe(row).Metadata)))
            .ToList();
        return kept.Count > 0 || all.Count == 0
            ? kept
            : throw new InvalidInputException("No row meets the conditions of --where.");
    }
}
