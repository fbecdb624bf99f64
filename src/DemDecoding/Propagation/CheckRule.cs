using System.Runtime.CompilerServices;

namespace DemDecoding.Propagation;

/// <summary>The sum-product rule at a check, without tables, division or transcendental functions.</summary>
/// <remarks>
/// A belief of <c>a</c> bits has the doubt atanh(2^-a). Doubts add up at a check, and the message to a variable is the
/// belief whose doubt is the sum of the others'. The logarithm of a doubt is nearly -a, with a knee below which it
/// rises twice as fast. With 128 units to the bit, that logarithm plus a bias is also the top half of the doubt as a
/// float (Mitchell's approximation), so both exp2 and log2 are free.
/// </remarks>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct CheckRule<T>(double alpha)
    where T : unmanaged, IShortLanes<T>
{
    private const short One = 127 * QuantizedGraph.Bit;
    private const short Knee = 115;
    private const short LargestMessage = 31 * QuantizedGraph.Bit;

    private readonly T one = T.Of(One);
    private readonly T knee = T.Of(Knee);
    private readonly T total = T.Of(One + Knee);
    private readonly T largest = T.Of(LargestMessage);
    private readonly T quarterOverAlpha = T.Of((short)Math.Min(8192 / alpha, short.MaxValue));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Doubt(T belief)
    {
        var size = T.Abs(belief);
        return T.Excess(one, size) + T.Excess(knee, size);
    }

    /// <summary>The belief with this doubt, negative where <paramref name="sign"/> is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Message(T doubt, T sign)
    {
        var size = T.Min(T.Max(one - doubt, T.Excess(total, doubt) >> 1), largest);
        var negative = sign >> 15;
        return (size ^ negative) - negative;
    }

    /// <summary>Divides a difference of two messages by alpha. Four times such a difference still fits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T OverAlpha(T change) => T.Scale(change << 2, quarterOverAlpha);
}
