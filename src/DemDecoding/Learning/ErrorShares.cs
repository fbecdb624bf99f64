namespace DemDecoding.Learning;

/// <summary>
/// Shares a column's learned probability out among the errors that were merged into it, which no shot can tell apart.
/// They keep their shares of its hazard, with one exception. Stim may write one error both as an edge and as two
/// boundary edges, and matching makes fewer mistakes with the edge. So where errors with one tag are decomposed in
/// different ways, the events that were seen are credited to those with the fewest components.
/// </summary>
internal static class ErrorShares
{
    /// <summary>The given shares count for this many events, so that few shots change them little.</summary>
    private const double GivenEvents = 10;

    /// <summary>The probability of each error.</summary>
    /// <param name="model">The given model.</param>
    /// <param name="forms">How each of its errors is written.</param>
    /// <param name="learned">The probability of each column.</param>
    /// <param name="shots">The shots that they were fitted to.</param>
    public static double[] Of(DetectorErrorModel model, IReadOnlyList<ErrorForm> forms, double[] learned, long shots)
    {
        double[] priors = [.. model.ErrorPriors];
        var (merged, hazards) = (model.Merged, new double[priors.Length]);
        for (int column = 0; column < learned.Length; column++)
        {
            if (learned[column] == model.ColumnPriors[column])
                continue;
            int[] errors = [.. merged.Members(column)];
            double factor = PairChances.HazardOf(learned[column]) / PairChances.HazardOf(model.ColumnPriors[column]);
            foreach (int error in errors)
                hazards[error] = priors[error] > 0 ? factor * PairChances.HazardOf(priors[error]) : 0;
            if (errors.Length > 1)
                Credit(errors, moved: 1 - GivenEvents / (GivenEvents + shots * learned[column]));

            // Two errors above one half can merge into a rare column, and each stays above.
            foreach (int error in errors)
            {
                double rarity = PairChances.ChanceOf(hazards[error]);
                priors[error] = double.IsNaN(rarity) ? priors[error] : priors[error] > 0.5 ? 1 - rarity : rarity;
            }
        }

        return priors;

        void Credit(int[] errors, double moved)
        {
            var matchable = errors.Where(error => forms[error].IsGraphlike && priors[error] is > 0 and < 0.5);
            foreach (var alike in matchable.GroupBy(error => forms[error].Head))
            {
                int simplest = alike.MinBy(error => forms[error].Components);
                foreach (int error in alike.Where(error => forms[error].Components > forms[simplest].Components))
                {
                    hazards[simplest] += moved * hazards[error];
                    hazards[error] *= 1 - moved;
                }
            }
        }
    }
}
