using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;
using Lanes = DemDecoding.Propagation.FloatLanes512;

namespace DemDecoding.Propagation;

/// <summary>16 floats in a 512-bit vector.</summary>
internal readonly struct FloatLanes512(Vector512<float> vector) : IFloatLanes<Lanes>
{
    private readonly Vector512<float> vector = vector;

    public static int Count => Vector512<float>.Count;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Lanes(float value) => new(Vector512.Create(value));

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
    public static Lanes Abs(Lanes value) => new(Vector512.Abs(value.vector));

    [MethodImpl(AggressiveInlining)]
    public static Lanes Min(Lanes left, Lanes right) => new(Vector512.MinNative(left.vector, right.vector));

    [MethodImpl(AggressiveInlining)]
    public static Lanes Max(Lanes left, Lanes right) => new(Vector512.MaxNative(left.vector, right.vector));

    [MethodImpl(AggressiveInlining)]
    public static Lanes LessThan(Lanes left, Lanes right) => new(Vector512.LessThan(left.vector, right.vector));

    [MethodImpl(AggressiveInlining)]
    public static Lanes Select(Lanes mask, Lanes whereSet, Lanes elsewhere) =>
        new(Vector512.ConditionalSelect(mask.vector, whereSet.vector, elsewhere.vector));

    [MethodImpl(AggressiveInlining)]
    public static uint Signs(Lanes value) => (uint)value.vector.ExtractMostSignificantBits();

    [MethodImpl(AggressiveInlining)]
    public static Lanes ScaleByLowBits(Lanes value, Lanes power) =>
        new((value.vector.AsInt32() + (power.vector.AsInt32() << 23)).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Lanes RoughLog2(Lanes numerator, Lanes denominator) => new(Vector512.ConvertToSingle(
        (numerator.vector.AsInt32() - denominator.vector.AsInt32() + Vector512.Create(1 << 22)) >> 23));
}
