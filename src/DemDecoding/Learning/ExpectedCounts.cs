namespace DemDecoding.Learning;

/// <summary>
/// The expectation step: each column's posteriors, added up over the shots. The nth shot has a weight of the root of
/// n, since later shots were decoded with better priors.
/// </summary>
internal sealed class ExpectedCounts(int columns)
{
    private readonly double[] sums = new double[columns], squares = new double[columns];
    private double weights, squaredWeights;

    public long Shots { get; private set; }

    public void Add(ReadOnlySpan<double> posteriors)
    {
        double weight = Math.Sqrt(++Shots);
        (weights, squaredWeights) = (weights + weight, squaredWeights + Shots);
        for (int column = 0; column < posteriors.Length; column++)
        {
            double share = weight * posteriors[column];
            sums[column] += share;
            squares[column] += share * posteriors[column];
        }
    }

    /// <summary>In terms of the number of equal shots that would say as much.</summary>
    public Evidence Of(int column, double prior)
    {
        double shots = weights * weights / squaredWeights, mean = sums[column] / weights;
        return new Evidence(shots * mean, shots * Math.Max(squares[column] / weights - mean * mean, 0), shots * prior);
    }
}
