using System.CommandLine;

namespace DemDecoding.Cli;

/// <summary>The flag for the rounds of a memory experiment, which several sources of points share.</summary>
internal sealed class RoundsFlag
{
    public Option<string[]> Option { get; } = CommaList.Option<string>(
        "--rounds", "The rounds: numbers, or multiples of the distance such as 3d; d by default.", "number");

    /// <summary>
    /// Each count that was asked for at a distance. <c>Text</c> is how it was typed, or null if it is the default.
    /// </summary>
    public IEnumerable<(int Count, string? Text)> At(ParseResult arguments, int distance) =>
        (arguments.GetValue(Option) ?? []).DefaultIfEmpty("d").Select(text => (
            (int)Math.Ceiling(Multiple.Read(Option.Name, text, ('d', distance), 1, int.MaxValue)),
            text == "d" ? null : text));
}
