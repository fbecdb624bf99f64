using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;
using Lanes = DemDecoding.Propagation.FloatLanes256;

namespace DemDecoding.Propagation;

/// <summary>8 floats in a 256-bit vector.</summary>
internal readonly struct FloatLanes256(Vector256<float> vector) : IFloatLanes<Lanes>
{
    private readonly Vector256<float> vector = vector;

    public static int Count => Vector256<float>.Count;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Lanes(float value) => new(Vector256.Create(value));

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
    public static Lanes Abs(Lanes value) => new(Vector256.Abs(value.vector));

    [MethodImpl(AggressiveInlining)]
    public static Lanes Min(Lanes left, Lanes right) => new(Vector256.MinNative(left.vector, right.vector));

    [MethodImpl(AggressiveInlining)]
    public static Lanes Max(Lanes left, Lanes right) => new(Vector256.MaxNative(left.vector, right.vector));

    [MethodImpl(AggressiveInlining)]
    public static Lanes LessThan(Lanes left, Lanes right) => new(Vector256.LessThan(left.vector, right.vector));

    [MethodImpl(AggressiveInlining)]
    public static Lanes Select(Lanes mask, Lanes whereSet, Lanes elsewhere) =>
        new(Vector256.ConditionalSelect(mask.vector, whereSet.vector, elsewhere.vector));

    [MethodImpl(AggressiveInlining)]
    public static uint Signs(Lanes value) => (uint)value.vector.ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static Lanes ScaleByLowBits(Lanes value, Lanes power) =>
        new((value.vector.AsInt32() + (power.vector.AsInt32() << 23)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes RoughLog2(Lanes numerator, Lanes denominator) => new(Vector256.ConvertToSingle(
        (numerator.vector.AsInt32() - denominator.vector.AsInt32() + Vector256.Create(1 << 22)) >> 23));
}
