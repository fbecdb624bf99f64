using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace DemDecoding.Propagation;

/// <summary>16 lanes in 256 bits.</summary>
internal readonly struct ShortLanes256(Vector256<short> lanes) : IShortLanes<ShortLanes256>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public static int Count => Vector256<short>.Count;

    public readonly Vector256<short> Lanes = lanes;

    private Vector256<float> Even
    {
        [MethodImpl(Inline)]
        get => (Lanes.AsUInt32() << 16).AsSingle();
    }

    private Vector256<float> Odd
    {
        [MethodImpl(Inline)]
        get => (Lanes.AsUInt32() & Vector256.Create(0xFFFF0000)).AsSingle();
    }

    [MethodImpl(Inline)]
    public static ShortLanes256 Of(short value) => new(Vector256.Create(value));

    [MethodImpl(Inline)]
    public static ShortLanes256 operator +(ShortLanes256 left, ShortLanes256 right) =>
        new(Vector256.AddSaturate(left.Lanes, right.Lanes));

    [MethodImpl(Inline)]
    public static ShortLanes256 operator -(ShortLanes256 left, ShortLanes256 right) =>
        new(Vector256.SubtractSaturate(left.Lanes, right.Lanes));

    [MethodImpl(Inline)]
    public static ShortLanes256 operator *(ShortLanes256 left, ShortLanes256 right) => new(left.Lanes * right.Lanes);

    [MethodImpl(Inline)]
    public static ShortLanes256 operator ^(ShortLanes256 left, ShortLanes256 right) => new(left.Lanes ^ right.Lanes);

    [MethodImpl(Inline)]
    public static ShortLanes256 operator <<(ShortLanes256 value, int count) => new(value.Lanes << count);

    [MethodImpl(Inline)]
    public static ShortLanes256 operator >>(ShortLanes256 value, int count) => new(value.Lanes >> count);

    [MethodImpl(Inline)]
    public static ShortLanes256 Abs(ShortLanes256 value) => new(Vector256.Abs(value.Lanes));

    [MethodImpl(Inline)]
    public static ShortLanes256 Min(ShortLanes256 left, ShortLanes256 right) =>
        new(Vector256.Min(left.Lanes, right.Lanes));

    [MethodImpl(Inline)]
    public static ShortLanes256 Max(ShortLanes256 left, ShortLanes256 right) =>
        new(Vector256.Max(left.Lanes, right.Lanes));

    [MethodImpl(Inline)]
    public static ShortLanes256 Excess(ShortLanes256 left, ShortLanes256 right) =>
        new(Vector256.SubtractSaturate(left.Lanes.AsUInt16(), right.Lanes.AsUInt16()).AsInt16());

    [MethodImpl(Inline)]
    public static ShortLanes256 Scale(ShortLanes256 value, ShortLanes256 fraction) => new(Avx2.IsSupported
        ? Avx2.MultiplyHighRoundScale(value.Lanes, fraction.Lanes)
        : Vector256.Create(
            ShortLanes128.Scale(new(value.Lanes.GetLower()), new(fraction.Lanes.GetLower())).Lanes,
            ShortLanes128.Scale(new(value.Lanes.GetUpper()), new(fraction.Lanes.GetUpper())).Lanes));

    [MethodImpl(Inline)]
    public static uint Below(ShortLanes256 left, ShortLanes256 right) =>
        Vector256.LessThan(left.Lanes, right.Lanes).ExtractMostSignificantBits();

    [MethodImpl(Inline)]
    public static void Accumulate(ref ShortLanes256 evenSums, ref ShortLanes256 oddSums, ShortLanes256 terms)
    {
        evenSums = new((evenSums.Lanes.AsSingle() + terms.Even).AsInt16());
        oddSums = new((oddSums.Lanes.AsSingle() + terms.Odd).AsInt16());
    }

    [MethodImpl(Inline)]
    public static ShortLanes256 Without(ShortLanes256 evenSums, ShortLanes256 oddSums, ShortLanes256 terms)
    {
        var even = (evenSums.Lanes.AsSingle() - terms.Even).AsUInt32();
        var odd = (oddSums.Lanes.AsSingle() - terms.Odd).AsUInt32();
        return new((even >> 16 | odd & Vector256.Create(0xFFFF0000)).AsInt16());
    }
}
