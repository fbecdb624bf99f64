namespace DemDecoding.Models;

/// <summary>
/// A model in the form that a pipeline works on. A mechanism above one half is taken to have happened, and its column
/// stands for its absence. So every column has a detector and a prior of at most 1/2. The prior is 0 only in a problem
/// whose shots bring their own weights. Immutable, and shared between threads.
/// </summary>
internal sealed class DecodingProblem
{
    public DecodingProblem(DetectorErrorModel model)
        : this(model.Merged, mechanism => model.Priors[mechanism] < 1 && IsDetectable(model.Merged, mechanism))
    {
    }

    /// <summary>Makes a column of each mechanism that passes a test.</summary>
    public DecodingProblem(MergedModel model, Predicate<int> keeps)
    {
        Model = model;
        ColumnOf = new int[model.Priors.Length];
        var (kept, undetectable) = (new List<int>(ColumnOf.Length), new List<UndetectableError>());
        for (int mechanism = 0; mechanism < ColumnOf.Length; mechanism++)
        {
            ColumnOf[mechanism] = keeps(mechanism) ? kept.Count : -1;
            if (ColumnOf[mechanism] >= 0)
                kept.Add(mechanism);
            else if (!IsDetectable(model, mechanism) && model.Observables.Column(mechanism) is [_, ..] flipped)
                undetectable.Add(new(mechanism, MergedModel.Rarity(model.Priors[mechanism]), [.. flipped]));
        }

        (MechanismOf, Undetectable) = ([.. kept], [.. undetectable]);
        bool all = kept.Count == ColumnOf.Length;
        Checks = all ? model.Checks : model.Checks.SelectColumns(MechanismOf);
        Observables = all ? model.Observables : model.Observables.SelectColumns(MechanismOf);
        Priors = new double[kept.Count];
        Weights = new double[kept.Count];
        for (int column = 0; column < Priors.Length; column++)
        {
            Priors[column] = MergedModel.Rarity(model.Priors[MechanismOf[column]]);
            Weights[column] = WeightOf(Priors[column]);
        }
    }

    public SparseBinaryMatrix Checks { get; }

    public SparseBinaryMatrix Observables { get; }

    public double[] Priors { get; }

    /// <summary>ln((1 - p) / p) for each column: never negative, and infinite where the prior is 0.</summary>
    public double[] Weights { get; }

    public UndetectableError[] Undetectable { get; }

    /// <summary>
    /// In a sliding window, the errors that its end has cut reach this check or a later one. A cycle through them may
    /// change the window's class and not the shot's, so they take no part in a sum.
    /// </summary>
    public int OpenEnd { get; init; } = int.MaxValue;

    public MergedModel Model { get; }

    /// <summary>For each column, its mechanism in the <see cref="Model"/>.</summary>
    public int[] MechanismOf { get; }

    /// <summary>For each mechanism, its column, or -1 if it has none.</summary>
    public int[] ColumnOf { get; }

    /// <summary>The problem for shots with priors of their own: it also has what the model rules in or out.</summary>
    public static DecodingProblem WithEveryColumn(DetectorErrorModel model, int openEnd = int.MaxValue)
    {
        var merged = new MergedModel(model.Rolled, model.Rolled.Unroll(), keepsImpossible: true);
        return new DecodingProblem(merged, mechanism => IsDetectable(merged, mechanism)) { OpenEnd = openEnd };
    }

    /// <remarks>The quotient would overflow for the very smallest priors.</remarks>
    public static double WeightOf(double prior) => prior < 1e-300 ? -Math.Log(prior) : Math.Log((1 - prior) / prior);

    private static bool IsDetectable(MergedModel model, int mechanism) => !model.Checks.Column(mechanism).IsEmpty;
}
