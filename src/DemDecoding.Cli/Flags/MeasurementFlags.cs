using System.CommandLine;
using DemDecoding.Stim;

namespace DemDecoding.Cli;

/// <summary>The flags for raw measurements and sweep bits, in place of detection events.</summary>
/// <param name="command">Gets the flags.</param>
/// <param name="circuits">Give the circuit.</param>
internal sealed class MeasurementFlags(Subcommand command, IConverterFlags circuits)
{
    private readonly FileOption measurements = command.With(FileOption.Input(
        "--measurements", "Raw measurements of --circuit, in place of --in. With --dem too, that model decodes."));

    private readonly Option<string> format =
        command.With(Flags.Format("--measurements_format", "The format of --measurements.", ShotFormat.B8));

    private readonly FileOption sweep = command.With(FileOption.Input("--sweep", "Each shot's sweep bits."));

    private readonly Option<string> sweepFormat =
        command.With(Flags.Format("--sweep_format", "The format of --sweep.", ShotFormat.B8));

    public bool AreGiven(ParseResult arguments) => arguments.IsGiven(measurements)
        || (Array.Find<Option>([format, sweep, sweepFormat], arguments.IsGiven) is { } stray
            ? throw new UsageException($"{stray.Name} needs --measurements.")
            : false);

    public ShotFeed Open(ParseResult arguments, Terminal terminal, DetectorErrorModel model, int batchSize)
    {
        var circuit = circuits.Converter(arguments)
            ?? throw new UsageException("--measurements needs their --circuit.");
        if ((circuit.DetectorCount, circuit.ObservableCount) != (model.DetectorCount, model.ObservableCount))
        {
            throw new InvalidInputException(
                $"{circuit.Name} has {circuit.DetectorCount} detectors and {circuit.ObservableCount} observables, but "
                + $"the model of --dem has {model.DetectorCount} and {model.ObservableCount}. "
                + "It is another circuit's.");
        }

        var outcomes = new ShotFile(arguments.GetValue(measurements)!, arguments.GetFormat(format));
        var bits = arguments.GetValue(sweep) is { } path ? new ShotFile(path, arguments.GetFormat(sweepFormat)) : null;
        var converted = new MeasurementStream(circuit, outcomes, bits, terminal.Warn);
        return new ShotFeed(converted, outcomes.Path, ShotFormat.B8, model, appended: true, batchSize);
    }
}
