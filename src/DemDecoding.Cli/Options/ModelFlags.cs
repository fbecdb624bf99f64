using System.CommandLine;

namespace DemDecoding.Cli;

/// <summary>The flags that say which model to load.</summary>
internal sealed class ModelFlags(Subcommand command)
{
    private readonly FileOption dem =
        command.With(FileOption.Input("--dem", "The detector error model, plain or gzipped.", required: true));

    private readonly LimitsFlag limits = new(command);

    /// <summary>The file that the model comes from.</summary>
    public string Path(ParseResult arguments) => arguments.GetRequiredValue(dem);

    /// <summary>Loads the model and passes its warnings on.</summary>
    public DetectorErrorModel Load(ParseResult arguments, Terminal terminal)
    {
        var model = LoadQuietly(arguments);
        foreach (string warning in model.Warnings)
            terminal.Warn(warning);
        return model;
    }

    public DetectorErrorModel LoadQuietly(ParseResult arguments) =>
        DetectorErrorModel.Load(Path(arguments), limits.Read(arguments));
}
