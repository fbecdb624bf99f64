using System.Runtime.CompilerServices;

namespace DemDecoding.Propagation;

/// <summary>The arithmetic of a sum-product check, on log-likelihood ratios in bits.</summary>
/// <remarks>
/// A message is split into its sign and its doubt, the probability that the sign is wrong. Doubts combine by sums of
/// positive terms, so a doubt of 1e-11 keeps its precision, where the usual product of tanh would round to 1.
/// </remarks>
internal static class SumProduct<T>
    where T : unmanaged, IFloatLanes<T>
{
    /// <summary>Messages are clamped to this doubt.</summary>
    public const float LeastDoubt = 1e-11f;

    /// <summary>The same as a log-likelihood ratio.</summary>
    private const float MostBits = 36.541209f;

    private const float Ln2 = 0.69314718f;

    /// <summary>
    /// Adding this rounds a small number to a whole one, which then stands in the low bits of the sum.
    /// </summary>
    private const float Rounder = 3 << 22;

    /// <summary>Replaces the messages that a check received by its answers.</summary>
    /// <param name="messages">One for each of the check's variables.</param>
    /// <param name="syndromeSign">The sign bit, in the lanes where the check is violated.</param>
    /// <param name="scratch">At least twice as long as the messages.</param>
    [MethodImpl(Kernel.Options)]
    public static void Answer(Span<T> messages, T syndromeSign, Span<T> scratch)
    {
        var doubts = scratch[..messages.Length];
        var doubtsBefore = scratch.Slice(messages.Length, messages.Length);
        T signs = syndromeSign, before = 0f, after = 0f;
        for (int edge = 0; edge < messages.Length; edge++)
        {
            signs ^= messages[edge];
            doubtsBefore[edge] = before;
            before = Either(before, doubts[edge] = Doubt(messages[edge]));
        }

        for (int edge = messages.Length - 1; edge >= 0; edge--)
        {
            messages[edge] = Message(Either(doubtsBefore[edge], after), signs ^ messages[edge]);
            after = Either(after, doubts[edge]);
        }
    }

    /// <summary>The probability that exactly one of two independent signs is wrong.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Either(T first, T second) => first * (1f - (second + second)) + second;

    /// <summary>2^-bits for 0 to 125 bits, by the Taylor series about the nearest whole power.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T HalfToThe(T bits)
    {
        T power = Rounder - bits;
        T x = (Rounder - power - bits) * Ln2, square = x * x;
        T tail = x * (1f / 120) + 1f / 24 + square * (1f / 720);
        return T.ScaleByLowBits(x + 1f + square * (x * (1f / 6) + 0.5f + square * tail), power);
    }

    /// <summary>
    /// The base-2 logarithm of a ratio, by the series of ln((1 + x) / (1 - x)) once the ratio is near 1.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Log2(T numerator, T denominator)
    {
        T whole = T.RoughLog2(numerator, denominator), scaled = T.ScaleByLowBits(denominator, whole + Rounder);
        T x = (numerator - scaled) / (numerator + scaled), square = x * x;
        return whole + x * (square * (square * (square * (2 / Ln2 / 7) + 2 / Ln2 / 5) + 2 / Ln2 / 3) + 2 / Ln2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Doubt(T message)
    {
        T odds = HalfToThe(T.Min(T.Abs(message), MostBits));
        return odds / (odds + 1f);
    }

    /// <summary>The message with this doubt, and with the sign bit of <paramref name="sign"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Message(T doubt, T sign)
    {
        doubt = T.Max(doubt, LeastDoubt);
        return Log2(1f - doubt, doubt) ^ (sign & -0f);
    }
}
