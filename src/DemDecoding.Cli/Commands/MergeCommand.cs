using System.CommandLine;
using DemDecoding.Experiments.Statistics;
using DemDecoding.Files;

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
        if (path is not null && statistics.Paths(arguments).FirstOrDefault(folder => IsIn(path, folder)) is { } input)
            throw new UsageException($"--out is inside {input}, where its shots would later be counted twice.");

        var rows = statistics.Load(arguments, terminal, path);
        using var writerLock = path is null ? null : WriterLock.Take(path);
        using var outputs = new Outputs(terminal);
        outputs.Text(path).Write(StatisticsWriter.Table(rows));
        outputs.Commit();
    }

    private static bool IsIn(string file, string folder) =>
        Directory.Exists(folder) && FilePaths.AreSameFile(file, Path.Join(folder, Path.GetFileName(file)));
}
