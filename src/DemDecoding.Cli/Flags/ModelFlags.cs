using System.CommandLine;
using System.Runtime.CompilerServices;
using DemDecoding.Files;
using DemDecoding.Stim;

namespace DemDecoding.Cli;

/// <summary>The flags that say which model to load.</summary>
internal sealed class ModelFlags(Subcommand command) : IConverterFlags
{
    private readonly FileOption dem =
        command.With(FileOption.Input("--dem", "The detector error model, plain or gzipped."));

    private readonly FileOption circuit =
        command.With(FileOption.Input("--circuit", "A Stim circuit, in place of --dem. Needs a Python with Stim."));

    private readonly Option<bool> allowGauge = command.With(AllowGauge());
    private readonly Option<string> python = command.With(ExperimentFlags.Python());
    private readonly LimitsFlag limits = new(command);

    /// <summary>The circuit, as an object so that a run with a model never loads its assembly.</summary>
    private object? loaded;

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

    /// <param name="arguments">The call.</param>
    /// <param name="rolled">Whether loops stay rolled.</param>
    /// <param name="converts">Whether the circuit converts measurements, and so may stand beside a model.</param>
    public DetectorErrorModel LoadQuietly(ParseResult arguments, bool rolled = false, bool converts = false)
    {
        var chosen = limits.Read(arguments) with { KeepsLoopsRolled = rolled };
        return ModelFile(arguments, converts) is { } path
            ? DetectorErrorModel.Load(path, chosen)
            : Analyze(arguments, chosen);
    }

    /// <summary>The model with its text. A circuit's is decomposed where Stim can.</summary>
    public (string Text, DetectorErrorModel Model) LoadWithText(ParseResult arguments, bool converts)
    {
        var chosen = limits.Read(arguments);
        using var input = ModelFile(arguments, converts) is { } path
            ? TextInput.Open(path, chosen.MaxLineLength)
            : TextInput.FromString(
                ModelPoint.BestText(LoadCircuit(arguments).ModelText), $"The model of {Path(arguments)}");
        return LearnedModel.Read(input, chosen);
    }

    public StimCircuit LoadCircuit(ParseResult arguments) => Circuit(arguments, Path(arguments));

    public StimCircuit? Converter(ParseResult arguments) =>
        arguments.GetValue(circuit) is { } path ? Circuit(arguments, path) : null;

    /// <summary>Null if the model is the circuit's.</summary>
    private string? ModelFile(ParseResult arguments, bool converts) =>
        converts && arguments.GetValue(dem) is { } path ? path : IsCircuit(arguments) ? null : Path(arguments);

    /// <summary>It is read once, since it may come through a pipe.</summary>
    private StimCircuit Circuit(ParseResult arguments, string path)
    {
        var read = (StimCircuit)(loaded ??= StimCircuit.Load(path, arguments.GetValue(python)));
        read.RequireWithin(limits.Read(arguments));
        return arguments.GetValue(allowGauge) ? read.AllowingGaugeDetectors() : read;
    }

    /// <summary>Stands apart so that a run with a model never loads the bridge to Python.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private DetectorErrorModel Analyze(ParseResult arguments, ModelLimits chosen) =>
        LoadCircuit(arguments).ToModel(chosen);
}
