using System.CommandLine;
using System.Text.Json.Nodes;
using DemDecoding.Codes;

namespace DemDecoding.Cli;

/// <summary>The flags that choose the codes of an experiment, under whichever kind of noise.</summary>
internal sealed class CodeChoice
{
    public const string Topic = "Stabilizer codes";

    private readonly Option<int[]> sizes =
        CommaList.Option<int>("--sizes", "For --code: chooses by the number of qubits.");

    public CodeChoice() => sizes.Aliases.Add("--size");

    public CodeFlags Flags { get; } = new();

    /// <summary>Every flag but <c>--code</c>.</summary>
    public Option[] Details => [sizes, .. Flags.Details];

    public List<StabilizerCode> Load(PointRequest request) =>
        Flags.Load(request.Call, request.Distances, request.Call.GetValue(sizes) ?? [], request.Warn);

    public JsonObject Describe(ParseResult call, StabilizerCode code) => new()
    {
        ["code"] = Flags.Name(call),
        ["n"] = code.QubitCount,
        ["k"] = code.LogicalQubitCount,
    };
}
