using DemDecoding.Models;

namespace DemDecoding.Experiments.Estimates;

/// <summary>
/// One independent run of splitting: a population of failing errors, each standing for a share of the failure rate.
/// The sum of the shares is an unbiased estimate of that rate, however well the chains mix.
/// </summary>
internal sealed class Repeat(IEnumerable<Chain> chains, ulong seed)
{
    public const int MostChains = 1024;

    private const int FewestChains = 8;

    /// <summary>The population is drawn again once uneven shares leave less than this part of it effective.</summary>
    private const double LeastEffective = 0.7;

    private readonly SeededRandom random = new(seed);

    public Chain[] Chains { get; private set; } = [.. chains];

    public double Rate => Chains.Sum(chain => chain.Share);

    public static int SizeFor(double affordable) => (int)Math.Clamp(affordable, FewestChains, MostChains);

    /// <summary>Kish's effective number of terms in a sum: their count if they are equal, 1 if one is all.</summary>
    public static double Effective(IEnumerable<double> terms)
    {
        double[] all = [.. terms];
        double sum = all.Sum();
        return sum > 0 ? 1 / all.Sum(term => Math.Pow(term / sum, 2)) : 0;
    }

    /// <summary>Another population for the same rate, of a given size, whose chains move on their own.</summary>
    public Repeat Copy(int size, ulong seed)
    {
        var copy = new Repeat(Chains, seed);
        copy.Resample(size);
        return copy;
    }

    /// <summary>Gives each chain its share under lower noise, and keeps the population even and of a size.</summary>
    public void Lower(RaisedNoise from, RaisedNoise to, int size)
    {
        foreach (var chain in Chains)
        {
            double weight = from.Faults.WeightOf(chain.Error);
            chain.Share *= Math.Exp(to.LogChance(weight) - from.LogChance(weight));
        }

        if (Chains.Length != size || Effective(Chains.Select(chain => chain.Share)) < LeastEffective * size)
            Resample(size);
    }

    /// <summary>Systematic resampling: lays the shares end to end, and copies the chains under an even comb.</summary>
    private void Resample(int size)
    {
        double share = Rate / size, tooth = share * random.NextDouble(), end = 0;
        List<Chain> copies = [];
        foreach (var chain in Chains)
        {
            for (end += chain.Share; tooth < end && copies.Count < size; tooth += share)
                copies.Add(chain with { Share = share });
        }

        Chains = [.. copies];
    }
}
