using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace DemDecoding.Propagation;

/// <summary>8 lanes in 128 bits.</summary>
internal readonly struct ShortLanes128(Vector128<short> lanes) : IShortLanes<ShortLanes128>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public static int Count => Vector128<short>.Count;

    public readonly Vector128<short> Lanes = lanes;

    private Vector128<float> Even
    {
        [MethodImpl(Inline)]
        get => (Lanes.AsUInt32() << 16).AsSingle();
    }

    private Vector128<float> Odd
    {
        [MethodImpl(Inline)]
        get => (Lanes.AsUInt32() & Vector128.Create(0xFFFF0000)).AsSingle();
    }

    [MethodImpl(Inline)]
    public static ShortLanes128 Of(short value) => new(Vector128.Create(value));

    [MethodImpl(Inline)]
    public static ShortLanes128 operator +(ShortLanes128 left, ShortLanes128 right) =>
        new(Vector128.AddSaturate(left.Lanes, right.Lanes));

    [MethodImpl(Inline)]
    public static ShortLanes128 operator -(ShortLanes128 left, ShortLanes128 right) =>
        new(Vector128.SubtractSaturate(left.Lanes, right.Lanes));

    [MethodImpl(Inline)]
    public static ShortLanes128 operator *(ShortLanes128 left, ShortLanes128 right) => new(left.Lanes * right.Lanes);

    [MethodImpl(Inline)]
    public static ShortLanes128 operator ^(ShortLanes128 left, ShortLanes128 right) => new(left.Lanes ^ right.Lanes);

    [MethodImpl(Inline)]
    public static ShortLanes128 operator <<(ShortLanes128 value, int count) => new(value.Lanes << count);

    [MethodImpl(Inline)]
    public static ShortLanes128 operator >>(ShortLanes128 value, int count) => new(value.Lanes >> count);

    [MethodImpl(Inline)]
    public static ShortLanes128 Abs(ShortLanes128 value) => new(Vector128.Abs(value.Lanes));

    [MethodImpl(Inline)]
    public static ShortLanes128 Min(ShortLanes128 left, ShortLanes128 right) =>
        new(Vector128.Min(left.Lanes, right.Lanes));

    [MethodImpl(Inline)]
    public static ShortLanes128 Max(ShortLanes128 left, ShortLanes128 right) =>
        new(Vector128.Max(left.Lanes, right.Lanes));

    [MethodImpl(Inline)]
    public static ShortLanes128 Excess(ShortLanes128 left, ShortLanes128 right) =>
        new(Vector128.SubtractSaturate(left.Lanes.AsUInt16(), right.Lanes.AsUInt16()).AsInt16());

    [MethodImpl(Inline)]
    public static ShortLanes128 Scale(ShortLanes128 value, ShortLanes128 fraction)
    {
        if (Ssse3.IsSupported)
            return new(Ssse3.MultiplyHighRoundScale(value.Lanes, fraction.Lanes));
        if (AdvSimd.IsSupported)
            return new(AdvSimd.MultiplyRoundedDoublingSaturateHigh(value.Lanes, fraction.Lanes));
        var half = Vector128.Create(1 << 14);
        return new(Vector128.Narrow(
            Vector128.WidenLower(value.Lanes) * Vector128.WidenLower(fraction.Lanes) + half >> 15,
            Vector128.WidenUpper(value.Lanes) * Vector128.WidenUpper(fraction.Lanes) + half >> 15));
    }

    [MethodImpl(Inline)]
    public static uint Below(ShortLanes128 left, ShortLanes128 right) =>
        Vector128.LessThan(left.Lanes, right.Lanes).ExtractMostSignificantBits();

    [MethodImpl(Inline)]
    public static void Accumulate(ref ShortLanes128 evenSums, ref ShortLanes128 oddSums, ShortLanes128 terms)
    {
        evenSums = new((evenSums.Lanes.AsSingle() + terms.Even).AsInt16());
        oddSums = new((oddSums.Lanes.AsSingle() + terms.Odd).AsInt16());
    }

    [MethodImpl(Inline)]
    public static ShortLanes128 Without(ShortLanes128 evenSums, ShortLanes128 oddSums, ShortLanes128 terms)
    {
        var even = (evenSums.Lanes.AsSingle() - terms.Even).AsUInt32();
        var odd = (oddSums.Lanes.AsSingle() - terms.Odd).AsUInt32();
        return new((even >> 16 | odd & Vector128.Create(0xFFFF0000)).AsInt16());
    }
}
