using System.Numerics;
using System.Runtime.CompilerServices;

namespace DemDecoding.Priors;

/// <summary>
/// Turns many probabilities into weights at once. Every operation is exactly rounded, so any processor gets the same.
/// </summary>
internal static class LogOdds
{
    /// <summary>A smaller probability counts as this, since its odds would overflow.</summary>
    private const double Least = 1e-300;

    private const int FractionBits = 52;

    /// <summary>A small whole number added to the bits of this stands in its units place.</summary>
    private const double Units = 1L << FractionBits;

    /// <summary>The length of an array of whole vectors that holds this many numbers.</summary>
    public static int Padded(int count) => (count + Vector<double>.Count - 1) & -Vector<double>.Count;

    /// <summary>|ln((1 - p) / p)| for each probability, to within 1e-9. Both lengths must be padded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Weigh(ReadOnlySpan<double> probabilities, Span<double> weights)
    {
        var one = Vector<double>.One;
        for (int at = 0; at < probabilities.Length; at += Vector<double>.Count)
        {
            var given = new Vector<double>(probabilities[at..]);
            var rarity = Vector.MinNative(given, one - given);
            var odds = (one - rarity) / Vector.MaxNative(rarity, Vector.Create(Least));
            var impossible = Vector.LessThanOrEqual(rarity, Vector<double>.Zero);
            var weight = Vector.ConditionalSelect(impossible, Vector.Create(double.PositiveInfinity), Log(odds));
            weight.CopyTo(weights[at..]);
        }
    }

    /// <summary>For values from 1 up: a power of 2, and the series of ln((1 + x) / (1 - x)) for what is left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Log(Vector<double> value)
    {
        var bits = Vector.AsVectorUInt64(value);
        var exponent = (bits - Vector.AsVectorUInt64(Vector.Create(0.7071067811865476))) >> FractionBits;
        var units = Vector.Create(Units);
        var power = Vector.AsVectorDouble(exponent + Vector.AsVectorUInt64(units)) - units;
        var rest = Vector.AsVectorDouble(bits - (exponent << FractionBits));
        var x = (rest - Vector<double>.One) / (rest + Vector<double>.One);
        var square = x * x;
        var series = (square * (2.0 / 9) + Vector.Create(2.0 / 7)) * square + Vector.Create(2.0 / 5);
        series = (series * square + Vector.Create(2.0 / 3)) * square + Vector.Create(2.0);
        return power * 0.6931471805599453 + x * series;
    }
}
