using System.CommandLine;

namespace DemDecoding.Cli;

/// <summary>The flag that lets a larger model in.</summary>
internal sealed class LimitsFlag(Subcommand command)
{
    private readonly Option<string> factor =
        command.With(Flags.Number("--raise_limits", "Multiplies every limit on the size of a model by this."));

    public ModelLimits Read(ParseResult arguments) =>
        ModelLimits.Default.Times(arguments.GetNumber(factor, 1, int.MaxValue) ?? 1);
}
