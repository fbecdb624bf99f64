using System.Runtime.CompilerServices;

namespace DemDecoding;

/// <summary>
/// Weights and beliefs are log-likelihood ratios in fixed point, so that their sums are exact and the same on every
/// processor. A positive one says that its column did not happen.
/// </summary>
internal static class Weight
{
    /// <summary>Odds of two to one.</summary>
    public const int Bit = 1 << BitShift;

    public const double Nat = Bit / 0.6931471805599453;

    /// <summary>Stands for a probability of 0. It is above the weight of the least positive double.</summary>
    public const int Impossible = 2048 * Bit;

    /// <summary>Moves a weight onto the exponent of a float.</summary>
    public const int FloatShift = 23 - BitShift;

    /// <summary>The float 1, in weights.</summary>
    public const int FloatOne = 127 * Bit;

    private const int BitShift = 10;

    /// <summary>2^-x for each fraction of a bit, from products alone, which round alike on every processor.</summary>
    private static readonly double[] Fractions = ListFractions();

    public static int OfNats(double nats) => (int)Math.Round(Math.Clamp(nats * Nat, -Impossible, Impossible));

    public static int OfProbability(double probability) => OfNats(Math.Log((1 - probability) / probability));

    public static double ToNats(long weight) => weight / Nat;

    /// <summary>-log(odds), to within 0.01 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int OfOdds(float odds)
    {
        int rough = BitConverter.SingleToInt32Bits(odds) >> FloatShift;
        return FloatOne - rough - Bow(rough);
    }

    /// <summary>exp(-weight), to within 2%, for up to 50 bits either way: products of two still fit a float.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float ToOdds(int weight)
    {
        int exact = FloatOne - Math.Clamp(weight, -50 * Bit, 50 * Bit);
        return BitConverter.Int32BitsToSingle(exact - Bow(exact) << FloatShift);
    }

    /// <summary>exp(-weight), in full, for up to 300 bits either way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double ToExactOdds(int weight) => Fractions[weight & Bit - 1]
        * BitConverter.Int64BitsToDouble(1023L - Math.Clamp(weight >> BitShift, -300, 300) << 52);

    /// <summary>The odds that exactly one of two independent things happens.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float OddsOfEither(float first, float second) => (first + second) / (1 + first * second);

    private static double[] ListFractions()
    {
        const double Step = 0.9993233275026507;
        var fractions = new double[Bit];
        fractions[0] = 1;
        for (int weight = 1; weight < Bit; weight++)
            fractions[weight] = fractions[weight - 1] * Step;
        return fractions;
    }

    /// <summary>
    /// A float's bits are linear between powers of two. The logarithm bows above that by this parabola.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Bow(int bits) => (bits & Bit - 1) * (Bit - (bits & Bit - 1)) * 11 >> BitShift + 5;
}
