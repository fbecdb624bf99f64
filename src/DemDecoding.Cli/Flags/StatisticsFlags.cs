using System.CommandLine;
using DemDecoding.Experiments.Statistics;
using DemDecoding.Experiments.Thresholds;

namespace DemDecoding.Cli;

/// <summary>The statistics files that a subcommand reads, and which of their rows it keeps.</summary>
internal sealed class StatisticsFlags
{
    private readonly Argument<string[]> paths = new("statistics")
    {
        Description = "CSV files written by sweep or by sinter, or folders of them.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string[]> decoders, conditions;

    public StatisticsFlags(Subcommand command)
    {
        command.Arguments.Add(paths);
        decoders = command.With(CommaList.Option<string>("--decoders", "Keep only these decoders."));
        decoders.AllowMultipleArgumentsPerToken = false;
        conditions = command.With(ExperimentFlags.Repeated(
            "--where", "key=value,...", "Keep only rows whose metadata has these values, as in basis=x,d=7,9,11."));
    }

    public static Option<string> Per() =>
        Flags.Choice("--per", "What a logical error rate is per.", ["shot", "round"], "shot");

    /// <summary>The rows, added up.</summary>
    /// <param name="arguments">The call.</param>
    /// <param name="terminal">Gets the warnings.</param>
    /// <param name="output">A file that the subcommand will write, and so must not read.</param>
    public List<Tally> Load(ParseResult arguments, Terminal terminal, string? output = null)
    {
        string[] names = arguments.GetValue(decoders) ?? [];
        var wanted = ExperimentFlags.Terms(conditions.Name, arguments.GetValue(conditions));
        string[] files = [.. Paths(arguments).SelectMany(TallyTable.FilesAt)];
        foreach (string file in output is null ? [] : files)
            FileOption.RefuseClash("The input", file, "--out", output!);

        var all = TallyTable.Load(files, terminal.Warn).Rows;
        if (names.Except(all.Select(row => row.Decoder)).FirstOrDefault() is { } absent)
            throw new InvalidInputException($"No row is of the decoder '{absent}'.");
        var kept = all.Where(row => names.Length == 0 || names.Contains(row.Decoder))
            .Where(row => wanted.TrueForAll(term => term.Selects(row.Metadata)))
            .ToList();
        return kept.Count > 0 || all.Count == 0
            ? kept
            : throw new InvalidInputException("No row meets the conditions of --where.");
    }

    public string[] Paths(ParseResult arguments) => ExperimentFlags.RequirePaths(arguments.GetValue(paths));

    public static List<ThresholdEstimate> Estimate(IEnumerable<Tally> rows, bool perRound, Terminal terminal) =>
        SeriesGrouping.Group(rows, perRound, terminal.Warn).ConvertAll(ThresholdEstimate.Of);
}
