using System.CommandLine;
using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Cli;

/// <summary><c>demdec merge</c>.</summary>
internal sealed class MergeCommand : Subcommand
{
    private readonly StatisticsFlags statistics;
    private readonly FileOption output;

    public MergeCommand()
        : base("merge", "Adds up statistics files, to one row for each strong_id.")
    {
        statistics = new StatisticsFlags(this);
        output = With(FileOption.Output("--out", "Where the totals go; standard output by default."));
    }

    public override void Run(ParseResult arguments, Terminal terminal)
    {
        string? path = arguments.GetValue(output);
        if (path is not null && MergedFile.Obstacle(statistics.Paths(arguments), path) is { } obstacle)
            throw new UsageException(obstacle);

        var rows = statistics.Load(arguments, terminal, path);
        if (path is null)
            terminal.Print(StatisticsWriter.Table(rows).TrimEnd('\n'));
        else
            MergedFile.Write(rows, path, terminal.OpenOutput);
    }
}
