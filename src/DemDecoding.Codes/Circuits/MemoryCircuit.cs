using DemDecoding.Codes.Circuits;
using DemDecoding.Distances;

namespace DemDecoding.Codes;

/// <summary>A memory experiment on a CSS code, as a noiseless Stim circuit. Immutable.</summary>
public sealed class MemoryCircuit
{
    private readonly string name;
    private readonly DistanceBound bound;

    internal MemoryCircuit(SyndromeSchedule schedule, int rounds, MemoryBasis basis, CancellationToken cancellation)
    {
        var errors = new MemoryErrors(schedule.Layers, basis);
        var graph = schedule.Layers.Graph;
        int own = schedule.CodeDistance(basis);
        name = $"{basis} memory of {schedule.Code}";
        (Depth, QubitCount) = (schedule.Depth, graph.QubitCount + graph.CheckCount);
        Text = new MemoryWriter(schedule.Layers, basis).Write(rounds);

        // A logical error spans no more rounds than it has faults, so further rounds cannot lower the distance.
        bound = errors.CircuitDistance(Math.Min(rounds, own), OrderSearch.Thorough, cancellation);
        Warnings = Distance < own
            ? [$"The {name} falls short of its code: {Distance} faults make an undetectable logical error, "
                + $"where the code needs {own} errors on qubits. The search found no better order of gates."]
            : [];
    }

    /// <summary>
    /// The circuit in Stim's format. The data qubits come first, then the ancillas of the X checks and of the Z checks.
    /// A detector's coordinates are its check and its round.
    /// </summary>
    public string Text { get; }

    /// <summary>The data qubits and the ancillas.</summary>
    public int QubitCount { get; }

    /// <summary>The layers of CNOTs in a round.</summary>
    public int Depth { get; }

    /// <summary>The circuit's distance, when every gate, reset and measurement can fail.</summary>
    public int Distance => bound.Distance;

    /// <summary>Whether <see cref="Distance"/> is proven. Otherwise it is an upper bound.</summary>
    public bool IsExact => bound.IsExact;

    /// <summary>Says so if the circuit has less distance than its code.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Such as <c>Z memory of [[25,1,5]]: 49 qubits, depth 4, circuit distance 5 (exact)</c>.</summary>
    public override string ToString() => $"{name}: {QubitCount} qubits, depth {Depth}, circuit distance {bound}";
}
