using System.CommandLine;
using System.Runtime.CompilerServices;
using DemDecoding.Stim;

namespace DemDecoding.Cli;

/// <summary>The flags that say which model to load.</summary>
internal sealed class ModelFlags(Subcommand command)
{
    private readonly FileOption dem =
        command.With(FileOption.Input("--dem", "The detector error model, plain or gzipped."));

    private readonly FileOption circuit =
        command.With(FileOption.Input("--circuit", "A Stim circuit, in place of --dem. Needs a Python with Stim."));

    private readonly Option<bool> allowGauge = command.With(AllowGauge());
    private readonly Option<string> python = command.With(ExperimentFlags.Python());
    private readonly LimitsFlag limits = new(command);

    public static Option<bool> AllowGauge() => Flags.Switch(
        "--allow_gauge_detectors", "Accept a circuit's detectors that are random even without noise, as Stim can.");

    public bool AreGiven(ParseResult arguments) => arguments.IsGiven(dem) || IsCircuit(arguments);

    public ModelLimits Limits(ParseResult arguments) => limits.Read(arguments);

    public bool IsCircuit(ParseResult arguments) => arguments.GetValue(circuit) is not null;

    /// <summary>The file that the model comes from.</summary>
    public string Path(ParseResult arguments) => (arguments.GetValue(dem), arguments.GetValue(circuit)) switch
    {
        ({ } path, null) => path,
        (null, { } path) => path,
        _ => throw new UsageException("Give either --dem or --circuit."),
    };

    /// <summary>Loads the model and passes its warnings on.</summary>
    public DetectorErrorModel Load(ParseResult arguments, Terminal terminal)
    {
        var model = LoadQuietly(arguments);
        foreach (string warning in model.Warnings)
            terminal.Warn(warning);
        return model;
    }

    public DetectorErrorModel LoadQuietly(ParseResult arguments, bool rolled = false)
    {
        var chosen = limits.Read(arguments) with { KeepsLoopsRolled = rolled };
        return IsCircuit(arguments) ? Analyze(arguments, chosen) : DetectorErrorModel.Load(Path(arguments), chosen);
    }

    public StimCircuit LoadCircuit(ParseResult arguments)
    {
        var loaded = StimCircuit.Load(Path(arguments), arguments.GetValue(python));
        loaded.RequireWithin(limits.Read(arguments));
        return arguments.GetValue(allowGauge) ? loaded.AllowingGaugeDetectors() : loaded;
    }

    /// <summary>Stands apart so that a run with a model never loads the bridge to Python.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private DetectorErrorModel Analyze(ParseResult arguments, ModelLimits chosen) =>
        LoadCircuit(arguments).ToModel(chosen);
}
