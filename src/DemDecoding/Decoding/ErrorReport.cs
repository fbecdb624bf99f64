using DemDecoding.Models;
using DemDecoding.Priors;
using DemDecoding.Windows;
using static DemDecoding.Models.MergedModel;

namespace DemDecoding.Decoding;

/// <summary>
/// Tells what a pipeline found in one window of one shot in the terms of the model's own errors, undoing the merging
/// and the folding of priors above one half. Only what the window commits is told.
/// </summary>
internal readonly ref struct ErrorReport(in Window window, DecodingProblem problem, ShotPriors priors)
{
    private readonly Window window = window;
    private readonly MergedModel model = problem.Model;

    public double Weight(ReadOnlySpan<int> columns)
    {
        double weight = 0;
        foreach (int column in columns)
        {
            int mechanism = problem.MechanismOf[column];
            if (window.Section.Commits(problem.Checks.Column(column)))
            {
                weight += priors.IsNamed(mechanism)
                    ? DecodingProblem.WeightOf(Rarity(priors.OfMechanism(mechanism)))
                    : problem.Weights[column];
            }
        }

        return weight;
    }

    /// <summary>Flips the shot's likeliest errors, and for each column the error that is cheapest to change.</summary>
    public void FlipErrors(ReadOnlySpan<int> columns, Span<byte> correction)
    {
        foreach (int error in model.LikeliestErrors)
        {
            if (!priors.IsNamed(model.MechanismOf[error]))
                Flip(error, correction);
        }

        foreach (int mechanism in priors.Named)
            FlipLikeliest(mechanism, correction);
        foreach (int column in columns)
            Flip(Representative(problem.MechanismOf[column]), correction);
    }

    /// <summary>Shares each column's log-likelihood ratio out among its errors, as their probabilities.</summary>
    public void WritePosteriors(ReadOnlySpan<double> ratios, Span<double> posteriors)
    {
        for (int error = 0; error < model.MechanismOf.Length; error++)
        {
            if (model.MechanismOf[error] < 0 && window.Section.CommitsError(error))
                posteriors[window.NumberOf(error)] = priors.OfError(error);
        }

        for (int mechanism = 0; mechanism < model.Priors.Length; mechanism++)
        {
            if (!window.Section.Commits(model.Checks.Column(mechanism)))
                continue;
            double prior = priors.OfMechanism(mechanism), posterior = prior;
            if (problem.ColumnOf[mechanism] is >= 0 and int column && Rarity(prior) > 0)
                posterior = 1 / (1 + Math.Exp(prior > 0.5 ? -ratios[column] : ratios[column]));
            Share(model.Members(mechanism), prior, posterior, posteriors);
        }
    }

    /// <summary>
    /// An error happened together with its mechanism if an even number of the others did, and without it if an odd.
    /// </summary>
    private void Share(ReadOnlySpan<int> errors, double prior, double posterior, Span<double> posteriors)
    {
        double before = 0, after = 0;
        foreach (int error in errors)
        {
            posteriors[window.NumberOf(error)] = before;
            before = Either(before, priors.OfError(error));
        }

        for (int index = errors.Length - 1; index >= 0; index--)
        {
            ref double result = ref posteriors[window.NumberOf(errors[index])];
            double own = priors.OfError(errors[index]), odd = Either(result, after);
            double together = prior > 0 ? own * (1 - odd) / prior : 0;
            double without = prior < 1 ? own * odd / (1 - prior) : 0;
            result = Math.Min(posterior * together + (1 - posterior) * without, 1);
            after = Either(after, own);
        }
    }

    private void FlipLikeliest(int mechanism, Span<byte> correction)
    {
        bool odd = false;
        foreach (int error in model.Members(mechanism))
        {
            if (priors.OfError(error) > 0.5)
            {
                Flip(error, correction);
                odd = !odd;
            }
        }

        // These can disagree only for a prior of one half, give or take rounding.
        if (odd != priors.OfMechanism(mechanism) > 0.5)
            Flip(Representative(mechanism), correction);
    }

    private int Representative(int mechanism)
    {
        int best = model.Representatives[mechanism];
        foreach (int error in priors.IsNamed(mechanism) ? model.Members(mechanism) : [])
        {
            if (Rarity(priors.OfError(error)) > Rarity(priors.OfError(best)))
                best = error;
        }

        return best;
    }

    private void Flip(int error, Span<byte> correction)
    {
        if (window.Section.CommitsError(error))
            PackedBits.Flip(correction, window.NumberOf(error));
    }
}
