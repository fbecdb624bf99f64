using System.CommandLine;

namespace DemDecoding.Cli;

/// <summary>PyMatching's flags for the shots to decode, and ours for raw measurements.</summary>
internal sealed class ShotFlags(Subcommand command, ShotFormat defaultFormat, IConverterFlags circuits)
{
    public const string AppendedFlag = "--in_includes_appended_observables";

    private readonly FileOption input =
        command.With(FileOption.Input("--in", "The detection events, plain or gzipped; standard input by default."));

    private readonly Option<string> format =
        command.With(Flags.Format("--in_format", "The format of --in.", defaultFormat));

    private readonly Option<bool> appended =
        command.With(Flags.Switch(AppendedFlag, "Each shot's true observables follow its detection events."));

    private readonly MeasurementFlags raw = new(command, circuits);

    public bool HasObservables(ParseResult arguments) => AreRaw(arguments) || arguments.GetValue(appended);

    public bool AreRaw(ParseResult arguments) => raw.AreGiven(arguments)
        && (Array.Find<Option>([input, format, appended], arguments.IsGiven) is { } stray
            ? throw new UsageException($"{stray.Name} does not go with --measurements.")
            : true);

    public ShotFeed Open(ParseResult arguments, Terminal terminal, DetectorErrorModel model, int batchSize)
    {
        if (AreRaw(arguments))
            return raw.Open(arguments, terminal, model, batchSize);
        string? path = arguments.GetValue(input);
        return new ShotFeed(
            terminal.OpenInput(path), path ?? Terminal.InputName, arguments.GetFormat(format), model,
            HasObservables(arguments), batchSize);
    }
}
