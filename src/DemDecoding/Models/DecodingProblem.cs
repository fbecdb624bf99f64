namespace DemDecoding.Models;

/// <summary>
/// A model in the form that the decoder works on. A mechanism above one half is taken to have happened: it goes into
/// the offsets, and its column stands for its absence. So every column has a detector and a prior in (0, 1/2].
/// Immutable, and shared between threads.
/// </summary>
internal sealed class DecodingProblem
{
    private readonly DetectorErrorModel model;
    private readonly int[] mechanisms;

    public DecodingProblem(DetectorErrorModel model)
    {
        this.model = model;
        DetectorOffset = new byte[ShotBatch.BytesFor(model.DetectorCount)];
        ObservableOffset = new byte[ShotBatch.BytesFor(model.ObservableCount)];
        var kept = new List<int>(model.MechanismCount);
        for (int mechanism = 0; mechanism < model.MechanismCount; mechanism++)
        {
            if (model.Priors[mechanism] > 0.5)
            {
                model.CheckMatrix.XorColumnInto(mechanism, DetectorOffset);
                model.ObservableMatrix.XorColumnInto(mechanism, ObservableOffset);
            }

            if (model.Priors[mechanism] < 1 && !model.CheckMatrix.Column(mechanism).IsEmpty)
                kept.Add(mechanism);
        }

        mechanisms = [.. kept];
        bool all = mechanisms.Length == model.MechanismCount;
        Checks = all ? model.CheckMatrix : model.CheckMatrix.SelectColumns(mechanisms);
        Observables = all ? model.ObservableMatrix : model.ObservableMatrix.SelectColumns(mechanisms);
        Priors = new double[mechanisms.Length];
        Weights = new double[mechanisms.Length];
        for (int column = 0; column < mechanisms.Length; column++)
        {
            double given = model.Priors[mechanisms[column]], prior = Math.Min(given, 1 - given);
            Priors[column] = prior;

            // The quotient would overflow for the very smallest priors.
            Weights[column] = prior < 1e-300 ? -Math.Log(prior) : Math.Log((1 - prior) / prior);
        }
    }

    public SparseBinaryMatrix Checks { get; }

    public SparseBinaryMatrix Observables { get; }

    public double[] Priors { get; }

    /// <summary>ln((1 - p) / p) for each column: finite and never negative.</summary>
    public double[] Weights { get; }

    /// <summary>The detection events when no column is chosen, packed as in <c>b8</c>.</summary>
    public byte[] DetectorOffset { get; }

    /// <summary>The observables flipped when no column is chosen, packed as in <c>b8</c>.</summary>
    public byte[] ObservableOffset { get; }

    /// <summary>
    /// The sorted indices, in flattened order, of <c>error</c> instructions whose XOR is these columns and the offsets.
    /// </summary>
    public int[] ToInstructions(ReadOnlySpan<int> columns)
    {
        int[] instructions = [.. columns, .. model.LikeliestInstructions];
        for (int index = 0; index < columns.Length; index++)
            instructions[index] = model.Representatives[mechanisms[columns[index]]];
        return ErrorList.Normalize(instructions).ToArray();
    }
}
