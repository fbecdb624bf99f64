namespace DemDecoding.Models;

/// <summary>
/// A model's errors in flattened order, and the mechanisms that those with equal targets merge into. Immutable.
/// </summary>
internal sealed class MergedModel
{
    /// <param name="model">Gives the numbers of detectors and observables.</param>
    /// <param name="errors">The errors to merge.</param>
    /// <param name="keepsImpossible">Whether mechanisms of prior 0 stay, for shots that give them another.</param>
    public MergedModel(RolledModel model, ErrorList errors, bool keepsImpossible = false)
    {
        var merger = new MechanismMerger(errors, keepsImpossible);
        (Checks, Observables) = merger.Matrices(model.DetectorCount, model.ObservableCount);
        (Priors, Representatives, LikeliestErrors) = (merger.Priors, merger.Representatives, merger.LikeliestErrors);
        (MechanismOf, ErrorPriors) = (merger.MechanismOf, errors.Probabilities.ToArray());
    }

    public SparseBinaryMatrix Checks { get; }

    public SparseBinaryMatrix Observables { get; }

    public double[] Priors { get; }

    /// <summary>For each mechanism, the error that stands for it.</summary>
    public int[] Representatives { get; }

    /// <summary>The likeliest set of errors. Its XOR is that of the mechanisms above one half.</summary>
    public int[] LikeliestErrors { get; }

    /// <summary>For each error, its mechanism, or -1 if it has none.</summary>
    public int[] MechanismOf { get; }

    public double[] ErrorPriors { get; }

    private SparseBinaryMatrix Membership => field ??= FindMembers();

    /// <summary>The probability that exactly one of two independent things happens.</summary>
    public static double Either(double first, double second) => first * (1 - second) + second * (1 - first);

    /// <summary>The probability of the less likely outcome.</summary>
    public static double Rarity(double probability) => probability < 0.5 ? probability : 1 - probability;

    /// <summary>The errors that were merged into a mechanism.</summary>
    public ReadOnlySpan<int> Members(int mechanism) => Membership.Column(mechanism);

    private SparseBinaryMatrix FindMembers()
    {
        var starts = new int[MechanismOf.Length + 1];
        for (int error = 0; error < MechanismOf.Length; error++)
            starts[error + 1] = starts[error] + (MechanismOf[error] < 0 ? 0 : 1);
        int[] mechanisms = Array.FindAll(MechanismOf, mechanism => mechanism >= 0);
        return new SparseBinaryMatrix(Priors.Length, starts, mechanisms).Transpose();
    }
}
