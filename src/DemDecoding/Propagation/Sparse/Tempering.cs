using System.Runtime.CompilerServices;

namespace DemDecoding.Propagation;

/// <summary>
/// At low noise BP is so sure of itself that the reduction drops columns that the right answer needs. So BP sees the
/// model as if it were noisier: it divides all weights by one number. Every belief, cut and tolerance is on that scale,
/// and so means the same at any noise. The search still ranks by the true weights.
/// </summary>
internal readonly struct Tempering
{
    /// <summary>A tempered prior is at most this, so that one message can overturn it.</summary>
    private const int LargestPrior = CheckRule.LargestMessage - 3 * Weight.Bit;

    /// <summary>Temperatures are fixed point, with this for 1.</summary>
    private const int One = 1 << Shift, Shift = 8, Hottest = 8 * One;

    private readonly int temperature, coolness;

    public Tempering(int[] weights, double leastFaults)
    {
        var counts = new double[256];
        foreach (int weight in weights)
            counts[Math.Min(weight / (Weight.Bit / 4), counts.Length - 1)] += weight < Weight.Impossible ? 1 : 0;
        temperature = One;
        while (temperature < Hottest && Faults(counts, temperature) is > 0 and var faults && faults < leastFaults)
            temperature += temperature / 64;
        coolness = One * One / temperature;
    }

    /// <summary>What the weights are divided by; at least 1.</summary>
    public double Temperature => (double)temperature / One;

    /// <summary>A true weight on BP's scale.</summary>
    public int Temper(int weight) => weight * coolness >> Shift;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int OfOdds(float odds) => Temper(Weight.OfOdds(odds));

    public int Prior(int weight) => Math.Min(Temper(weight), LargestPrior);

    /// <summary>A weight of BP's on the true scale.</summary>
    public int Restore(int belief) => (int)((long)belief * temperature >> Shift);

    private static double Faults(double[] counts, int temperature)
    {
        double sum = 0;
        for (int quarter = 0; quarter < counts.Length; quarter++)
            sum += counts[quarter] * Weight.ToOdds((2 * quarter + 1) * (Weight.Bit / 8) * One / temperature);
        return sum;
    }
}
