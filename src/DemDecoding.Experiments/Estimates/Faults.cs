namespace DemDecoding.Experiments.Estimates;

/// <summary>
/// A model's mechanisms as faults, of which an error is a sorted list. A fault is a mechanism's less likely outcome:
/// its absence, if it is above one half. They are numbered by their first detector, so neighbours in time lie together.
/// </summary>
internal sealed class Faults
{
    private readonly SparseBinaryMatrix observables;
    private readonly byte[] faultlessDetectors, faultlessObservables;

    public Faults(DetectorErrorModel model)
    {
        faultlessDetectors = new byte[ShotBatch.BytesFor(model.DetectorCount)];
        faultlessObservables = new byte[ShotBatch.BytesFor(model.ObservableCount)];
        var all = Enumerable.Range(0, model.MechanismCount);
        foreach (int likely in all.Where(mechanism => model.Priors[mechanism] > 0.5))
        {
            model.CheckMatrix.XorColumnInto(likely, faultlessDetectors);
            model.ObservableMatrix.XorColumnInto(likely, faultlessObservables);
        }

        Columns = [.. all.Where(mechanism => model.Priors[mechanism] < 1)
            .OrderBy(mechanism => model.CheckMatrix.Column(mechanism) is [var first, ..] ? first : -1)];
        Detectors = model.CheckMatrix.SelectColumns(Columns);
        AtDetector = Detectors.Transpose();
        observables = model.ObservableMatrix.SelectColumns(Columns);
        Weights = [.. Columns.Select(mechanism => model.Priors[mechanism])
            .Select(prior => Math.Abs(Math.Log(1 - prior) - Math.Log(prior)))];
    }

    /// <summary>For each fault, its column in the model.</summary>
    public int[] Columns { get; }

    public int Count => Weights.Length;

    public int ObservableCount => observables.RowCount;

    /// <summary>ln((1 - p) / p) for each fault, which is never negative.</summary>
    public double[] Weights { get; }

    /// <summary>For each fault, the detectors that it flips.</summary>
    public SparseBinaryMatrix Detectors { get; }

    /// <summary>For each detector, the faults that flip it.</summary>
    public SparseBinaryMatrix AtDetector { get; }

    public double WeightOf(int[] error) => error.Sum(fault => Weights[fault]);

    /// <summary>Overwrites a shot with what an error causes.</summary>
    public void Write(int[] error, Span<byte> detectionEvents, Span<byte> flips)
    {
        faultlessDetectors.CopyTo(detectionEvents);
        faultlessObservables.CopyTo(flips);
        foreach (int fault in error)
        {
            Detectors.XorColumnInto(fault, detectionEvents);
            observables.XorColumnInto(fault, flips);
        }
    }
}
