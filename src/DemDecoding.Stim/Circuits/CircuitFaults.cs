using System.Text.Json;
using DemDecoding.Experiments;
using DemDecoding.Experiments.Budgets;

namespace DemDecoding.Stim.Circuits;

/// <summary>Has Stim trace the errors of a circuit's model back to its gates and qubits.</summary>
internal sealed class CircuitFaults(StimCircuit circuit)
{
    private NoiseSites Sites => field ??= new NoiseSites(circuit.Source);

    private StimCircuit Tagged => field ??= circuit.Rewritten(Sites.TaggedText);

    /// <summary>The same faults, each with the simplest of the places that give it.</summary>
    public IReadOnlyList<Fault> Locate(IReadOnlyList<Fault> faults)
    {
        if (faults.Count == 0)
            return faults;
        string wanted = string.Concat(faults.Select(fault => $"error(1) {fault.Targets}\n").Distinct());
        using var found = JsonDocument.Parse(Tagged.Ask("explain", wanted));
        var places = found.RootElement.EnumerateObject().ToDictionary(error => error.Name, error => error.Value);
        return [.. faults.Select(fault => fault.At(places.TryGetValue(fault.Targets, out var at) ? Place(at) : null))];
    }

    /// <summary>Sorts the circuit's noise into sources.</summary>
    public NoiseSources Sources(BudgetGrouping by)
    {
        using var coordinates = JsonDocument.Parse(circuit.Ask("qubit_coordinates"));
        return new NoiseSources(Tagged.ModelText(decompose: false), tag => Sites.Of(tag) is { } site ? Names(site) : [])
        {
            Names = [.. Sites.All.SelectMany(Names).Distinct()],
            Locate = Locate,
            Warnings = circuit is ICircuitSource { ModelCaveat: { } caveat } ? [caveat] : [],
            Coordinates = coordinates.RootElement.EnumerateObject().ToDictionary(
                qubit => qubit.Name, qubit => qubit.Value.EnumerateArray().Select(at => at.GetDouble()).ToArray()),
        };

        string[] Names(NoiseSite site) => by switch
        {
            BudgetGrouping.Tag => [site.Noise.Tag.Length > 0 ? ErrorTags.Unescape(site.Noise.Tag) : site.Noise.Name],
            BudgetGrouping.Gate => [site.Gate],
            _ => [.. site.Qubits.Select(qubit => $"{qubit}")],
        };
    }

    private FaultPlace? Place(JsonElement found) => Sites.Of(found.GetProperty("tag").GetString()!) is { } site
        ? new FaultPlace(
            found.GetProperty("tick").GetInt64(), site.Gate, site.Qubits, $"{site.Noise with { Targets = [] }}",
            found.GetProperty("paulis").GetString() is [_, ..] paulis ? paulis : "flipped result")
        : null;
}
