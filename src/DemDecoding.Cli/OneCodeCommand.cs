using System.CommandLine;
using DemDecoding.Codes;

namespace DemDecoding.Cli;

/// <summary>A subcommand that works on one stabilizer code.</summary>
internal abstract class OneCodeCommand : Subcommand
{
    private readonly Option<string> distance, size;

    protected OneCodeCommand(string name, string description, string? topic = null)
        : base(name, description)
    {
        if (topic is not null)
            Topic = topic;
        With(CodeFlags.Family);
        distance = With(Flags.Number("--distance", "Chooses the family's member, or states your own code's distance."));
        size = With(Flags.Number("--size", "Chooses the family's member by its number of qubits."));
        Array.ForEach(CodeFlags.Details, option => With(option));
    }

    protected CodeFlags CodeFlags { get; } = new();

    protected bool NamesCode(ParseResult arguments) =>
        CodeFlags.Details.Concat([CodeFlags.Family, distance, size]).Any(arguments.IsGiven);

    protected StabilizerCode LoadCode(ParseResult arguments, Terminal terminal)
    {
        int[] Given(Option<string> flag) => arguments.GetNumber(flag, 1, int.MaxValue) is { } value ? [value] : [];
        return CodeFlags.Load(arguments, Given(distance), Given(size), terminal.Warn) is [var code]
            ? code
            : throw new UsageException("--distance and --size choose different codes.");
    }
}
