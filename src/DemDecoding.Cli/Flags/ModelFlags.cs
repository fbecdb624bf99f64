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

    private readonly Option<string> python = command.With(ExperimentFlags.Python());
    private readonly LimitsFlag limits = new(command);

    /// <summary>The file that the model comes from.</summary>
    public string Path(ParseResult arguments) => (arguments.GetValue(dem), arguments.GetValue(circuit)) switch
    {
        ({ } path, null) => path,
        (null, { } path) => path,
        _ => throw new UsageException("Give either --dem or --circuit."),
    };

    /// <summary>Loads the model and passes its warnings on.</summary>
    public DetectorErrorModel Load(ParseResult arguments, Terminal terminal, bool rolled = false)
    {
        var model = LoadQuietly(arguments, rolled);
        foreach (string warning in model.Warnings)
            terminal.Warn(warning);
        return model;
    }

    public DetectorErrorModel LoadQuietly(ParseResult arguments, bool rolled = false)
    {
        var chosen = limits.Read(arguments) with { KeepsLoopsRolled = rolled };
        return arguments.GetValue(circuit) is null
            ? DetectorErrorModel.Load(Path(arguments), chosen)
            : Analyze(Path(arguments), arguments.GetValue(python), chosen);
    }

    /// <summary>Stands apart so that a run with a model never loads the bridge to Python.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static DetectorErrorModel Analyze(string path, string? python, ModelLimits limits) =>
        StimCircuit.Load(path, python).ToModel(limits);
}
