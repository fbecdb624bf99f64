using DemDecoding.Models;

namespace DemDecoding;

/// <summary>
/// Draws shots from a model, in time proportional to the errors that happen. A seed gives the same sequence of shots
/// however it is cut into batches. One sampler belongs to one thread.
/// </summary>
/// <remarks>
/// The mechanisms lie end to end on a line, each with length -ln(1 - p). A Poisson process of unit rate hits such a
/// stretch with probability p, so one exponential draw leads from each error to the next.
/// </remarks>
public sealed class ModelSampler
{
    private readonly DetectorErrorModel model;
    private readonly byte[] likelyDetectors, likelyObservables;

    /// <summary>Where each mechanism's stretch of the line ends.</summary>
    private readonly double[] ends;

    /// <summary>For each of many equal cells of the line, the first mechanism that reaches it.</summary>
    private readonly int[] firstInCell;
    private readonly double length, cellsPerUnit;
    private SeededRandom random;

    /// <summary>Makes a sampler whose shots are fixed by the seed.</summary>
    public ModelSampler(DetectorErrorModel model, ulong seed)
    {
        ArgumentNullException.ThrowIfNull(model);
        this.model = model;
        random = new SeededRandom(seed);
        likelyDetectors = new byte[ShotBatch.BytesFor(model.DetectorCount)];
        likelyObservables = new byte[ShotBatch.BytesFor(model.ObservableCount)];
        ends = new double[model.MechanismCount];
        for (int mechanism = 0; mechanism < ends.Length; mechanism++)
        {
            // A likely mechanism is in every shot to begin with, and a hit takes it out.
            double prior = model.Priors[mechanism];
            if (prior > 0.5)
                Apply(mechanism, likelyDetectors, likelyObservables);
            ends[mechanism] = length -= Math.Log(Math.Max(prior, 1 - prior));
        }

        cellsPerUnit = length > 0 ? ends.Length / length : 0;
        firstInCell = new int[ends.Length + 1];
        for (int mechanism = 0, cell = 0; mechanism < ends.Length; mechanism++)
        {
            while (cell <= Cell(ends[mechanism]))
                firstInCell[cell++] = mechanism;
        }
    }

    /// <summary>Overwrites two batches of equal length with the next shots and their true observables.</summary>
    public void Sample(ShotBatch detectionEvents, ShotBatch observables)
    {
        ArgumentNullException.ThrowIfNull(detectionEvents);
        ArgumentNullException.ThrowIfNull(observables);
        if (detectionEvents.BitsPerShot != model.DetectorCount || observables.BitsPerShot != model.ObservableCount
            || detectionEvents.ShotCount != observables.ShotCount)
        {
            throw new ArgumentException(
                $"Expected equally many shots of {model.DetectorCount} detectors and {model.ObservableCount} "
                + $"observables, not {detectionEvents.ShotCount} of {detectionEvents.BitsPerShot} and "
                + $"{observables.ShotCount} of {observables.BitsPerShot}.");
        }

        for (int shot = 0; shot < detectionEvents.ShotCount; shot++)
            SampleShot(detectionEvents[shot], observables[shot]);
    }

    /// <summary>A sampler of its own for another seed, which shares this one's tables.</summary>
    internal ModelSampler Reseeded(ulong seed)
    {
        var copy = (ModelSampler)MemberwiseClone();
        copy.random = new SeededRandom(seed);
        return copy;
    }

    private void SampleShot(Span<byte> detectors, Span<byte> observables)
    {
        likelyDetectors.CopyTo(detectors);
        likelyObservables.CopyTo(observables);
        double position = 0;
        while ((position -= Math.Log(1 - random.NextDouble())) < length)
        {
            int mechanism = firstInCell[Cell(position)];
            while (ends[mechanism] <= position)
                mechanism++;
            Apply(mechanism, detectors, observables);
            position = ends[mechanism];
        }
    }

    private int Cell(double position) => (int)(position * cellsPerUnit);

    private void Apply(int mechanism, Span<byte> detectors, Span<byte> observables)
    {
        model.CheckMatrix.XorColumnInto(mechanism, detectors);
        model.ObservableMatrix.XorColumnInto(mechanism, observables);
    }
}
