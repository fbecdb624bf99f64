using System.Text.Json.Nodes;
using DemDecoding.Experiments;

namespace DemDecoding.Cli;

/// <summary>Faults, and the failing shots that they make, as a table or as JSON.</summary>
internal static class FaultReport
{
    public static string Table(IReadOnlyList<Fault> faults) => faults.Any(fault => fault.Place is not null)
        ? TextTable.Render(
            ["tick", "gate", "qubits", "fault", "channel", "error", "flips"],
            faults.OrderBy(fault => fault.Place?.Tick).Select(fault => (string[])[
                .. fault.Place is { } at
                    ? [$"{at.Tick}", at.Gate, string.Join(' ', at.Qubits), at.Effect, at.Channel]
                    : Enumerable.Repeat("-", 5),
                $"{fault.Error}", fault.Targets]))
        : TextTable.Render(["error", "flips"], faults.Select(fault => new[] { $"{fault.Error}", fault.Targets }));

    public static JsonArray ToJson(IEnumerable<Fault> faults) => [.. faults.Select(ToJson)];

    public static JsonObject ToJson(FailingShot shot) => new()
    {
        ["blame"] = shot.BlamesDecoder ? "decoder" : "circuit",
        ["excess"] = double.IsFinite(shot.Excess) ? shot.Excess : null,
        ["faults"] = ToJson(shot.Faults),
        ["correction"] = ToJson(shot.Correction),
        ["logical_error"] = ToJson(shot.LogicalError),
    };

    public static JsonArray Numbers(IEnumerable<int> numbers) => [.. numbers.Select(number => (JsonNode)number)];

    private static JsonObject ToJson(Fault fault)
    {
        var json = new JsonObject
        {
            ["error"] = fault.Error,
            ["probability"] = fault.Probability,
            ["detectors"] = Numbers(fault.Detectors),
            ["observables"] = Numbers(fault.Observables),
        };
        if (fault.Place is { } at)
        {
            (json["tick"], json["gate"], json["qubits"]) = (at.Tick, at.Gate, Numbers(at.Qubits));
            (json["fault"], json["channel"]) = (at.Effect, at.Channel);
        }

        return json;
    }
}
