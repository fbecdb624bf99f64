namespace DemDecoding.Tests;

/// <summary>The probability of every syndrome and class of a small model, by convolving its errors one at a time.</summary>
internal sealed class ExactClasses
{
    public const int Classes = 8;

    private readonly int[] masks;
    private readonly double[] priors, table;

    public ExactClasses(TangledModel tangled, double[] priors)
    {
        masks = [.. tangled.Errors.Index().Select(
            error => TangledModel.Mask(tangled.Events([error.Index])) * Classes + error.Item.Observables)];
        (this.priors, table) = (priors, new double[Classes << tangled.Model.DetectorCount]);
        table = Without(-1);
    }

    public double[] Of(bool[] events) => table.AsSpan(TangledModel.Mask(events) * Classes, Classes).ToArray();

    /// <summary>The probability that an error happened, for each of some shots.</summary>
    public double[] Posteriors(int error, bool[][] shots)
    {
        double[] rest = Without(error);
        return [.. shots.Select(events => priors[error] / Of(events).Sum()
            * rest.AsSpan((TangledModel.Mask(events) ^ masks[error] / Classes) * Classes, Classes).ToArray().Sum())];
    }

    private double[] Without(int absent)
    {
        double[] chances = new double[table.Length], next = new double[table.Length];
        chances[0] = 1;
        for (int error = 0; error < masks.Length; error++)
        {
            double prior = error == absent ? 0 : priors[error];
            for (int outcome = 0; outcome < chances.Length; outcome++)
                next[outcome] = (1 - prior) * chances[outcome] + prior * chances[outcome ^ masks[error]];
            (chances, next) = (next, chances);
        }

        return chances;
    }
}
