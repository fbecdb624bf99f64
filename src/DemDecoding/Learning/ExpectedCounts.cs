namespace DemDecoding.Learning;

/// <summary>How many of some shots each column is expected to have happened in, under some priors.</summary>
internal sealed record ExpectedCounts(double[] Priors, double[] Counts, long Shots)
{
    /// <summary>
    /// How much likelier the shots are under these priors than under others, in nats. The slope of the log-likelihood
    /// in a column's log-odds is its count less what its prior expects, so the mean of the two counts integrates it.
    /// </summary>
    public double LogLikelihoodOver(ExpectedCounts other)
    {
        double total = 0;
        for (int column = 0; column < Priors.Length; column++)
        {
            var (own, old, count) = (Priors[column], other.Priors[column], (Counts[column] + other.Counts[column]) / 2);
            if (own != old)
                total += count * Math.Log(own / old) + (Shots - count) * Math.Log((1 - own) / (1 - old));
        }

        return total;
    }
}
