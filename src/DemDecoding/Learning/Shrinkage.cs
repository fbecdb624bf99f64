namespace DemDecoding.Learning;

/// <summary>
/// The maximization step. The given probabilities are multiplied by a factor for the whole model, one for each
/// detector, one for each pool, and one for each column in a pool. Each is fitted to what the earlier ones left, and is
/// shrunk toward 1 as far as chance could explain the scatter among its kind.
/// </summary>
/// <param name="model">The given one.</param>
/// <param name="visible">Its <see cref="VisibleChecks"/>.</param>
internal sealed class Shrinkage(DetectorErrorModel model, SparseBinaryMatrix visible)
{
    /// <summary>The bounds on how many more events a factor is taken to have seen at 1, which shrinks it.</summary>
    private const double LeastEvents = 1, MostEvents = 100;

    /// <summary>A learned probability stays below one half, where its weight would change sign.</summary>
    private const double Likeliest = 0.49;

    private readonly int[] pools = TimePools.Of(model);

    public double[] Priors(ExpectedCounts counts)
    {
        double[] priors = [.. model.ColumnPriors];
        int[] free = [.. Enumerable.Range(0, priors.Length).Where(IsFree)];
        Refit(free, 1, _ => [0]);
        Refit(free, model.DetectorCount, Detectors);
        Refit(free, pools.Length, column => pools.AsSpan(column, 1));
        var shared = free.GroupBy(column => pools[column]).Where(pool => pool.Count() > 1);
        Refit([.. shared.SelectMany(pool => pool)], pools.Length, column => new[] { column });
        return priors;

        // A column in several groups takes the geometric mean of their factors.
        void Refit(int[] columns, int groupCount, Func<int, ReadOnlySpan<int>> groupsOf)
        {
            var groups = new (double Seen, double Expected)[groupCount];
            foreach (int column in columns)
            {
                foreach (int group in groupsOf(column))
                {
                    groups[group].Seen += counts.Counts[column];
                    groups[group].Expected += counts.Shots * priors[column];
                }
            }

            double events = Strength(groups);
            foreach (int column in columns)
            {
                double sum = 0;
                var own = groupsOf(column);
                foreach (int group in own)
                    sum += Math.Log((groups[group].Seen + events) / (groups[group].Expected + events));
                priors[column] = Math.Min(priors[column] * Math.Exp(sum / own.Length), Likeliest);
            }
        }
    }

    /// <summary>The shape of the gamma distribution whose variance is that of the true factors, by moments.</summary>
    private static double Strength((double Seen, double Expected)[] groups)
    {
        double excess = 0, scale = 0;
        foreach (var (seen, expected) in groups)
        {
            excess += ((seen - expected) * (seen - expected) - seen) / (1 + expected);
            scale += expected * expected / (1 + expected);
        }

        return excess > 0 ? Math.Clamp(scale / excess, LeastEvents, MostEvents) : MostEvents;
    }

    /// <summary>Whether detection events can tell of a column, and it is not a gauge or an inversion.</summary>
    private bool IsFree(int column) => model.ColumnPriors[column] < Likeliest && !visible.Column(column).IsEmpty;

    private ReadOnlySpan<int> Detectors(int column) => model.CheckMatrix.Column(column);
}
