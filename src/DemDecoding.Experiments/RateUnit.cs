namespace DemDecoding.Experiments;

/// <summary>
/// What a logical error rate is per. By default it is the chance that a shot has any observable wrong.
/// </summary>
public sealed record RateUnit
{
    /// <summary>Per round, as if rounds flipped observables independently. The metadata must have the rounds.</summary>
    public bool PerRound { get; init; }

    /// <summary>For each logical qubit, as if they failed independently.</summary>
    public bool PerLogicalQubit { get; init; }

    /// <summary>
    /// The observables in a shot. Null takes the metadata's <c>observables</c> or <c>k</c>, or else 1.
    /// </summary>
    public int? Observables { get; init => field = Arguments.Checked(value, !(value < 1), "Observables", "above 0"); }

    /// <summary>
    /// The logical qubits that the observables belong to. Null takes the metadata's <c>k</c>, or else one for each.
    /// </summary>
    public int? LogicalQubits
    {
        get;
        init => field = Arguments.Checked(value, !(value < 1), "LogicalQubits", "above 0");
    }

    /// <summary>Such as <c>per round and logical qubit</c>.</summary>
    internal string Name => (PerRound ? "per round" : "per shot") + (PerLogicalQubit ? " and logical qubit" : "");
}
