using DemDecoding.Models;

namespace DemDecoding.Propagation;

/// <summary>
/// A problem's Tanner graph with 16-bit log-likelihood ratios. Immutable, and shared between threads.
/// </summary>
internal sealed class QuantizedGraph
{
    /// <summary>The log-likelihood ratio of odds of two to one.</summary>
    public const int Bit = 128;

    /// <summary>
    /// Priors beyond 20 bits are squeezed under this, in order, so that a message can still overturn them.
    /// </summary>
    public const int LargestPrior = 28 * Bit;

    public QuantizedGraph(DecodingProblem problem)
    {
        Rows = problem.Checks.Transpose();
        for (int check = 0; check < Rows.ColumnCount; check++)
            LargestDegree = Math.Max(LargestDegree, Rows.Column(check).Length);

        Temperature = Tempering.Temperature(problem);
        Priors = new short[problem.Weights.Length];
        Patterns = new short[Priors.Length];
        for (int column = 0; column < Priors.Length; column++)
        {
            Priors[column] = (short)Math.Round(Compress(problem.Weights[column] / Math.Log(2) * Bit / Temperature));
            Patterns[column] = (short)Hash.Of((ulong)column);
        }
    }

    /// <summary>The transposed check matrix: its column <c>c</c> lists the variables of check <c>c</c>.</summary>
    public SparseBinaryMatrix Rows { get; }

    public int LargestDegree { get; }

    /// <summary>Above 1 for a model with so little noise that it needs <see cref="Tempering"/>.</summary>
    public double Temperature { get; }

    public short[] Priors { get; }

    /// <summary>A pseudo-random number for each column, from which the noise on its prior is made.</summary>
    public short[] Patterns { get; }

    /// <summary>The log-likelihood ratio at which a variable's likelier value has this probability.</summary>
    public static short RatioOf(double probability) =>
        (short)Math.Min(Math.Log2(probability / (1 - probability)) * Bit, short.MaxValue);

    private static double Compress(double ratio) =>
        ratio <= 20 * Bit ? ratio : LargestPrior - 64.0 * Bit * Bit / (ratio - 12 * Bit);
}
