namespace DemDecoding.Propagation;

/// <summary>
/// A vector of floats, one for each shot in flight. Every operation is exactly rounded and none mixes lanes, so a shot
/// gets the same bits in any lane, at any width, on any processor.
/// </summary>
/// <remarks>A comparison gives a mask: all bits set in the lanes where it holds, and none elsewhere.</remarks>
internal interface IFloatLanes<T>
    where T : unmanaged, IFloatLanes<T>
{
    static abstract int Count { get; }

    static abstract implicit operator T(float value);

    static abstract T operator +(T left, T right);

    static abstract T operator -(T left, T right);

    static abstract T operator *(T left, T right);

    static abstract T operator /(T left, T right);

    static abstract T operator &(T left, T right);

    static abstract T operator ^(T left, T right);

    static abstract T Abs(T value);

    static abstract T Min(T left, T right);

    static abstract T Max(T left, T right);

    static abstract T LessThan(T left, T right);

    static abstract T Select(T mask, T whereSet, T elsewhere);

    /// <summary>The sign bits, lane 0 lowest.</summary>
    static abstract uint Signs(T value);

    /// <summary>Multiplies by 2 to the power of the low bits of <paramref name="power"/>, read as an integer.</summary>
    static abstract T ScaleByLowBits(T value, T power);

    /// <summary>A whole number within 0.59 of the base-2 logarithm of a ratio of positive, normal numbers.</summary>
    static abstract T RoughLog2(T numerator, T denominator);
}
