namespace DemDecoding.Experiments;

/// <summary>A shot that the decoder got wrong, and how.</summary>
public sealed class FailingShot
{
    internal FailingShot(IReadOnlyList<Fault> faults, IReadOnlyList<Fault> correction)
    {
        (Faults, Correction) = (faults, correction);
        Fault[] missed = Without(faults, correction), added = Without(correction, faults);
        LogicalError = [.. missed.Concat(added).OrderBy(fault => fault.Error)];
        var harmful = HarmfulPart(LogicalError);
        Excess = added.Where(harmful.Contains).Sum(Weight) - missed.Where(harmful.Contains).Sum(Weight);
    }

    /// <summary>What happened.</summary>
    public IReadOnlyList<Fault> Faults { get; }

    /// <summary>What the decoder took to have happened.</summary>
    public IReadOnlyList<Fault> Correction { get; }

    /// <summary>Those in just one of the two. Together they flip an observable and no detector.</summary>
    public IReadOnlyList<Fault> LogicalError { get; }

    /// <summary>
    /// How much heavier the correction is than the faults, in nats, over the connected parts of the logical error that
    /// flip an observable. Above 0, the decoder passed over a likelier explanation. Otherwise the faults looked like
    /// something likelier, and the circuit is to blame.
    /// </summary>
    public double Excess { get; }

    /// <summary>Whether <see cref="Excess"/> is above 0 by more than rounding.</summary>
    public bool BlamesDecoder => Excess > 1e-6;

    private static Fault[] Without(IEnumerable<Fault> faults, IEnumerable<Fault> others) =>
        [.. faults.ExceptBy(others.Select(fault => fault.Targets), fault => fault.Targets)];

    private static double Weight(Fault fault) => Math.Log(1 - fault.Probability) - Math.Log(fault.Probability);

    private static HashSet<Fault> HarmfulPart(IReadOnlyList<Fault> faults)
    {
        var parts = new DisjointSets(faults.Count);
        var meetings =
            from fault in faults.Index()
            from detector in fault.Item.Detectors
            group fault.Index by detector;
        foreach (var meeting in meetings)
            parts.Join([.. meeting]);
        return [.. faults.Index().GroupBy(fault => parts.Find(fault.Index), fault => fault.Item)
            .Where(part => part.SelectMany(fault => fault.Observables).CountBy(at => at).Any(at => at.Value % 2 > 0))
            .SelectMany(part => part)];
    }
}
