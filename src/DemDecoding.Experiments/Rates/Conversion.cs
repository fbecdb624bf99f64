using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Rates;

/// <summary>
/// Turns one row's rate per shot into a <see cref="RateUnit"/>. It goes through the hazard, the mean number of times
/// that one observable is flipped, because hazards add up over rounds.
/// </summary>
/// <param name="Rounds">The rounds to share the rate among: 1 for a rate per shot.</param>
/// <param name="Observables">How many observables a round can flip.</param>
/// <param name="Qubits">The logical qubits to share it among: 1 for the whole code's rate.</param>
internal sealed record Conversion(double Rounds, double Observables, double Qubits)
{
    public static Conversion None { get; } = new(1, 1, 1);

    /// <summary>Null if a rate per round is wanted and the metadata has no rounds.</summary>
    public static Conversion? To(RateUnit unit, Metadata metadata)
    {
        double observables = Math.Max(unit.Observables ?? StatedObservables(metadata) ?? 1, 1);

        // A logical qubit with no observable cannot be seen to fail.
        double tracked = Math.Min(
            metadata.Number("k") ?? observables, metadata.Number(Metadata.ObservablesKey) ?? double.PositiveInfinity);
        double qubits = unit.PerLogicalQubit ? Math.Max(unit.LogicalQubits ?? tracked, 1) : 1;
        return (unit.PerRound ? metadata.Number("r") : 1) is > 0 and double rounds
            ? new Conversion(rounds, observables, qubits)
            : null;
    }

    /// <summary>Up to 0.2.0 the observables were recorded as k.</summary>
    public static double? StatedObservables(Metadata metadata) =>
        metadata.Number(Metadata.ObservablesKey) ?? metadata.Number("k");

    /// <summary>Whether a rate per shot is that of random observables, which any high rate per round gives.</summary>
    public bool IsRandom(double perShot) => Rounds != 1 && double.IsInfinity(HazardOfShot(perShot));

    /// <summary>An interval that reaches random observables ends at the highest rate that a round can have.</summary>
    public Rate Apply(Rate perShot) => new(Apply(perShot.Best), Apply(perShot.Low), Apply(perShot.High));

    /// <summary>The rate per shot that a rate in this unit comes to.</summary>
    public double Undo(double rate) =>
        Rounds == 1 ? Compound(rate, Qubits) : ShotAtHazard(Rounds * HazardOfRound(rate));

    public double HazardOfShot(double perShot) => Hazard(perShot, Observables);

    public double ShotAtHazard(double hazard) => Chance(hazard, Observables);

    public double HazardOfRound(double rate) => Hazard(rate, Observables / Qubits);

    private double Apply(double perShot) =>
        Rounds == 1 ? Compound(perShot, 1 / Qubits) : Chance(HazardOfShot(perShot) / Rounds, Observables / Qubits);

    /// <summary>The chance that any of some observables is flipped an odd number of times.</summary>
    private static double Chance(double hazard, double observables) =>
        Compound(-NearZero.ExpM1(-2 * Math.Min(hazard, 100)) / 2, observables);

    private static double Hazard(double chance, double observables) =>
        -NearZero.LogP1(-2 * Math.Min(Compound(chance, 1 / observables), 0.5)) / 2;

    /// <summary>1 - (1 - p)^n, exact for tiny p too.</summary>
    private static double Compound(double p, double n) =>
        n == 1 || p is <= 0 or >= 1 ? Math.Clamp(p, 0, 1) : -NearZero.ExpM1(n * NearZero.LogP1(-p));
}
