using System.Runtime.CompilerServices;

namespace DemDecoding.Summation;

/// <summary>A beam ranks its states by -log odds in sixteen bits: a coarser <see cref="Weight"/>.</summary>
internal static class Cost
{
    public const int Bit = Weight.Bit >> Shift;

    /// <summary>Half the range, which leaves room to add and subtract.</summary>
    public const int Largest = short.MaxValue / 2;

    private const int Shift = 4, Far = 8 * Bit - 1;

    /// <summary>What the lesser of two odds adds to the greater, by the difference of their costs.</summary>
    private static readonly byte[] Gains = [.. Enumerable.Range(0, Far).Select(Gain), 0];

    public static int Of(int weight) => Math.Clamp(weight >> Shift, -Largest, Largest);

    /// <summary>The cost of the sum of two odds. It has no branch, since none could be predicted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Sum(int first, int second)
    {
        int difference = first - second, sign = difference >> 31, beyond = (difference ^ sign) - Far;
        return second + (difference & sign) - Gains[Far + (beyond & beyond >> 31)];
    }

    /// <summary>The cost that exactly one of two independent things happens.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Either(int first, int second) => Sum(first, second) - Sum(0, first + second);

    private static byte Gain(int difference) =>
        (byte)Math.Round(Bit * Math.Log2(1 + Weight.ToExactOdds(difference << Shift)));
}
