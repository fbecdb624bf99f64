using System.CommandLine;
using System.Text.Json;
using DemDecoding.Experiments;

namespace DemDecoding.Cli;

/// <summary>The flags that say what a logical error rate is per.</summary>
/// <param name="command">Gets the flags.</param>
/// <param name="usual">What <c>--per</c> is when absent; null leaves that to <see cref="Read"/>.</param>
internal sealed class UnitFlags(Subcommand command, string? usual)
{
    private readonly Option<string> per = command.With(Flags.Choice(
        "--per",
        "What a logical error rate is per" + (usual is null ? ": a shot by default, or with --fit a round." : "."),
        ["shot", "round"],
        usual));

    private readonly Option<bool> perQubit =
        command.With(Flags.Switch("--per_qubit", "Give rates for each logical qubit."));

    private readonly Option<string> observables = command.With(Flags.Number(
        "--observables", "The observables in a shot, for those two flags; by default as the metadata says."));

    private readonly Option<string> qubits = command.With(Flags.Number(
        "--logical_qubits", "For --per_qubit: their number; by default the metadata's k, or one for each observable."));

    public static void Write(Utf8JsonWriter json, RateUnit unit)
    {
        json.WriteString("per", unit.PerRound ? "round" : "shot");
        json.WriteBoolean("per_qubit", unit.PerLogicalQubit);
    }

    public RateUnit Read(ParseResult arguments, bool perRound = false) => new()
    {
        PerRound = arguments.GetValue(per) is { } word ? word == "round" : perRound,
        PerLogicalQubit = arguments.GetValue(perQubit),
        Observables = arguments.GetNumber(observables, 1, int.MaxValue),
        LogicalQubits = !arguments.IsGiven(qubits) || arguments.GetValue(perQubit)
            ? arguments.GetNumber(qubits, 1, int.MaxValue)
            : throw new UsageException($"{qubits.Name} needs {perQubit.Name}."),
    };
}
