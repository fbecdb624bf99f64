using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;
using Lanes = DemDecoding.Propagation.FloatLanes128;

namespace DemDecoding.Propagation;

/// <summary>4 floats in a 128-bit vector.</summary>
internal readonly struct FloatLanes128(Vector128<float> vector) : IFloatLanes<Lanes>
{
    private readonly Vector128<float> vector = vector;

    public static int Count => Vector128<float>.Count;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Lanes(float value) => new(Vector128.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes operator +(Lanes left, Lanes right) => new(left.vector + right.vector);

    [MethodImpl(AggressiveInlining)]
    public static Lanes operator -(Lanes left, Lanes right) => new(left.vector - right.vector);

    [MethodImpl(AggressiveInlining)]
    public static Lanes operator *(Lanes left, Lanes right) => new(left.vector * right.vector);

    [MethodImpl(AggressiveInlining)]
    public static Lanes operator /(Lanes left, Lanes right) => new(left.vector / right.vector);

    [MethodImpl(AggressiveInlining)]
    public static Lanes operator &(Lanes left, Lanes right) => new(left.vector & right.vector);

    [MethodImpl(AggressiveInlining)]
    public static Lanes operator ^(Lanes left, Lanes right) => new(left.vector ^ right.vector);

    [MethodImpl(AggressiveInlining)]
    public static Lanes Abs(Lanes value) => new(Vector128.Abs(value.vector));

    [MethodImpl(AggressiveInlining)]
    public static Lanes Min(Lanes left, Lanes right) => new(Vector128.MinNative(left.vector, right.vector));

    [MethodImpl(AggressiveInlining)]
    public static Lanes Max(Lanes left, Lanes right) => new(Vector128.MaxNative(left.vector, right.vector));

    [MethodImpl(AggressiveInlining)]
    public static Lanes LessThan(Lanes left, Lanes right) => new(Vector128.LessThan(left.vector, right.vector));

    [MethodImpl(AggressiveInlining)]
    public static Lanes Select(Lanes mask, Lanes whereSet, Lanes elsewhere) =>
        new(Vector128.ConditionalSelect(mask.vector, whereSet.vector, elsewhere.vector));

    [MethodImpl(AggressiveInlining)]
    public static uint Signs(Lanes value) => (uint)value.vector.ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static Lanes ScaleByLowBits(Lanes value, Lanes power) =>
        new((value.vector.AsInt32() + (power.vector.AsInt32() << 23)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes RoughLog2(Lanes numerator, Lanes denominator) => new(Vector128.ConvertToSingle(
        (numerator.vector.AsInt32() - denominator.vector.AsInt32() + Vector128.Create(1 << 22)) >> 23));
}
