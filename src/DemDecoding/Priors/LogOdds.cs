using System.Numerics;
using System.Runtime.CompilerServices;

namespace DemDecoding.Priors;

/// <summary>
/// Turns many probabilities into weights at once. Every operation is exactly rounded, so any processor gets the same.
/// </summary>
internal static class LogOdds
{
    private const int FractionBits = 52;

    /// <summary>A smaller probability counts as this, which is not yet subnormal.</summary>
    private const double Least = 1e-300;

    /// <summary>The length of an array of whole vectors that holds this many numbers.</summary>
    public static int Padded(int count) => (count + Vector<float>.Count - 1) & -Vector<float>.Count;

    /// <summary>|ln((1 - p) / p)| for each probability. Both lengths must be padded.</summary>
    /// <remarks>The odds are a power of 2 times a ratio near 1, which is (1 + x) / (1 - x) for a small x.</remarks>
    [MethodImpl(Kernel.Options)]
    public static void Weigh(ReadOnlySpan<double> probabilities, Span<float> weights)
    {
        for (int at = 0; at < probabilities.Length; at += Vector<float>.Count)
        {
            var low = Split(new Vector<double>(probabilities[at..]));
            var high = Split(new Vector<double>(probabilities[(at + Vector<double>.Count)..]));
            var x = Vector.Narrow(low.Difference, high.Difference) / Vector.Narrow(low.Sum, high.Sum);
            var square = x * x;
            var series = (square * (2f / 9) + Vector.Create(2f / 7)) * square + Vector.Create(2f / 5);
            series = (series * square + Vector.Create(2f / 3)) * square + Vector.Create(2f);
            var weight = Vector.ConvertToSingle(Vector.Narrow(low.Power, high.Power)) * 0.69314718f + x * series;
            var impossible = Vector.Narrow(low.Impossible, high.Impossible);
            Vector.ConditionalSelect(impossible, Vector.Create(float.PositiveInfinity), weight).CopyTo(weights[at..]);
        }
    }

    /// <summary>The power of 2 nearest the odds, and x as a difference over a sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector<long> Power, Vector<double> Difference, Vector<double> Sum, Vector<long> Impossible) Split(
        Vector<double> probability)
    {
        var rarity = Vector.MinNative(probability, Vector<double>.One - probability);
        var likelier = Vector<double>.One - rarity;
        var bits = Vector.AsVectorInt64(Vector.MaxNative(rarity, Vector.Create(Least)));
        var power = (Vector.AsVectorInt64(likelier) - bits + Vector.Create(1L << (FractionBits - 1))) >>> FractionBits;
        var scaled = Vector.AsVectorDouble(bits + (power << FractionBits));
        return (power, likelier - scaled, likelier + scaled, Vector.LessThanOrEqual(rarity, Vector<double>.Zero));
    }
}
