using DemDecoding.Models;

namespace DemDecoding.Experiments.Estimates;

/// <summary>
/// A model's noise with every fault's weight multiplied by a coldness: 1 is the model's own noise, and 0 makes every
/// fault a fair coin. Rare faults rise most, so failures that need a few rare ones are seen beside the common kind.
/// </summary>
internal sealed class RaisedNoise
{
    /// <summary>Where each fault's stretch ends, on the line that <see cref="ModelSampler"/> describes.</summary>
    private readonly double[] ends;

    public RaisedNoise(Faults faults, double coldness)
    {
        (Faults, Coldness) = (faults, coldness);
        Odds = Array.ConvertAll(faults.Weights, weight => Math.Exp(-coldness * weight));
        ends = new double[faults.Count];
        double mean = 0;
        for (int fault = 0; fault < ends.Length; fault++)
        {
            double chance = Odds[fault] / (1 + Odds[fault]), weight = faults.Weights[fault];
            ends[fault] = Length += NearZero.LogP1(Odds[fault]);
            mean += weight * chance * (1 - chance);
            WeightVariance += weight * weight * chance * (1 - chance);
        }

        TypicalWeight = mean > 0 ? WeightVariance / mean : 1;
    }

    public Faults Faults { get; }

    public double Coldness { get; }

    /// <summary>p / (1 - p) for each fault.</summary>
    public double[] Odds { get; }

    /// <summary>The length of the line: minus the logarithm of the chance of no fault.</summary>
    public double Length { get; }

    /// <summary>The variance of a random error's weight, in nats squared.</summary>
    public double WeightVariance { get; }

    /// <summary>The weight, in nats, of the faults that make up that variance.</summary>
    public double TypicalWeight { get; }

    /// <summary>The logarithm of the probability of any one error of this weight.</summary>
    public double LogChance(double weight) => -Coldness * weight - Length;

    public int[] Draw(SeededRandom random) => [.. Draw(0, Faults.Count, random)];

    /// <summary>Draws, in order, which of the faults from <paramref name="start"/> up to an end happen.</summary>
    public List<int> Draw(int start, int end, SeededRandom random)
    {
        List<int> error = [];
        while (start < end)
        {
            double position = (start > 0 ? ends[start - 1] : 0) - Math.Log(1 - random.NextDouble());
            int found = Array.BinarySearch(ends, start, end - start, position), fault = found < 0 ? ~found : found;
            if (fault < end)
                error.Add(fault);
            start = fault + 1;
        }

        return error;
    }
}
