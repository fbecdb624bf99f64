namespace DemDecoding.Experiments;

/// <summary>Where and how something goes wrong in a circuit.</summary>
public sealed class FaultPlace
{
    internal FaultPlace(long tick, string gate, IReadOnlyList<int> qubits, string channel, string effect) =>
        (Tick, Gate, Qubits, Channel, Effect) = (tick, gate, qubits, channel, effect);

    /// <summary>The number of <c>TICK</c>s before it, with the loops unrolled.</summary>
    public long Tick { get; }

    /// <summary>The gate whose noise this is, such as <c>CX</c>, or <c>idle</c>.</summary>
    public string Gate { get; }

    /// <summary>The qubits that the noise acts on.</summary>
    public IReadOnlyList<int> Qubits { get; }

    /// <summary>The noise channel with its tag, such as <c>DEPOLARIZE2[two_qubit_gate]</c>.</summary>
    public string Channel { get; }

    /// <summary>The Pauli error, such as <c>X3*Z4</c>, or <c>flipped result</c>.</summary>
    public string Effect { get; }

    /// <summary>Such as <c>X3*Z4 at CX 3 4, tick 7</c>.</summary>
    public override string ToString() => $"{Effect} at {Gate} {string.Join(' ', Qubits)}, tick {Tick}";
}
