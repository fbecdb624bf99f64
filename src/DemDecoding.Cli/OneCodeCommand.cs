using System.CommandLine;
using DemDecoding.Codes;

namespace DemDecoding.Cli;

/// <summary>A subcommand that works on one stabilizer code.</summary>
internal abstract class OneCodeCommand : Subcommand
{
    private readonly Option<string> distance, size;

    protected OneCodeCommand(string name, string description)
        : base(name, description)
    {
        With(CodeFlags.Family);
        distance = With(Flags.Number("--distance", "Chooses the family's member, or states your own code's distance."));
        size = With(Flags.Number("--size", "Chooses the family's member by its number of qubits."));
        Array.ForEach(CodeFlags.Details, Options.Add);
    }

    protected CodeFlags CodeFlags { get; } = new();

    protected StabilizerCode LoadCode(ParseResult arguments)
    {
        int[] Given(Option<string> flag) => arguments.GetNumber(flag, 1, int.MaxValue) is { } value ? [value] : [];
        return CodeFlags.Load(arguments, Given(distance), Given(size)) is [var code]
            ? code
            : throw new UsageException("--distance and --size choose different codes.");
    }
}
