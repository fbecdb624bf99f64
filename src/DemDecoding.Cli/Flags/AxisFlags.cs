using System.CommandLine;
using DemDecoding.Experiments;

namespace DemDecoding.Cli;

/// <summary>The flags for one axis of a figure. Its limits are spelled as sinter spells them.</summary>
/// <param name="command">Gets the flags.</param>
/// <param name="letter">x or y.</param>
internal sealed class AxisFlags(Subcommand command, char letter)
{
    private readonly Option<string> label =
        command.With(ExperimentFlags.Text($"--{letter}label", "text", $"The label of the {letter} axis."));

    private readonly Option<string> min = command.With(Flags.Number($"--{letter}min", "The value at its start."));
    private readonly Option<string> max = command.With(Flags.Number($"--{letter}max", "The value at its end."));

    private readonly Option<string> scale =
        command.With(Flags.Choice($"--{letter}scale", "Its scale, if not what suits the data.", ["log", "linear"]));

    public AxisOptions Read(ParseResult arguments) => new()
    {
        Label = arguments.GetValue(label),
        Min = arguments.GetNumber(min, -1e100, 1e100),
        Max = arguments.GetNumber(max, -1e100, 1e100),
        Logarithmic = arguments.GetValue(scale) is { } word ? word == "log" : null,
    };
}
