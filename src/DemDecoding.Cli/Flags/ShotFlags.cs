using System.CommandLine;

namespace DemDecoding.Cli;

/// <summary>PyMatching's flags for the shots to decode.</summary>
internal sealed class ShotFlags(Subcommand command, ShotFormat defaultFormat)
{
    public const string AppendedFlag = "--in_includes_appended_observables";

    private readonly FileOption input =
        command.With(FileOption.Input("--in", "The detection events, plain or gzipped; standard input by default."));

    private readonly Option<string> format =
        command.With(Flags.Format("--in_format", "The format of --in.", defaultFormat));

    private readonly Option<bool> appended =
        command.With(Flags.Switch(AppendedFlag, "Each shot's true observables follow its detection events."));

    public bool HasObservables(ParseResult arguments) => arguments.GetValue(appended);

    public ShotFeed Open(ParseResult arguments, Terminal terminal, DetectorErrorModel model, int batchSize)
    {
        string? path = arguments.GetValue(input);
        return new ShotFeed(
            terminal.OpenInput(path), path ?? Terminal.InputName, arguments.GetFormat(format), model,
            HasObservables(arguments), batchSize);
    }
}
