using System.CommandLine;

namespace DemDecoding.Cli;

/// <summary>How a subcommand prints its results.</summary>
internal enum Layout { Table, Csv, Json }

/// <summary>The flags that choose CSV or JSON in place of a table.</summary>
internal sealed class LayoutFlags(Subcommand command)
{
    private readonly Option<bool> asCsv =
        command.With(Flags.Switch("--csv", "Print CSV instead of a table, with a column for each metadata key."));

    private readonly Option<bool> asJson = command.With(ExperimentFlags.AsJson());

    public Layout Read(ParseResult arguments) => (arguments.GetValue(asCsv), arguments.GetValue(asJson)) switch
    {
        (true, true) => throw new UsageException("Give --csv or --json, not both."),
        (true, _) => Layout.Csv,
        (_, true) => Layout.Json,
        _ => Layout.Table,
    };
}
