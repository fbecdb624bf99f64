using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace DemDecoding.Propagation;

/// <summary>32 lanes in 512 bits.</summary>
internal readonly struct ShortLanes512(Vector512<short> lanes) : IShortLanes<ShortLanes512>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    public static int Count => Vector512<short>.Count;

    public readonly Vector512<short> Lanes = lanes;

    private Vector512<float> Even
    {
        [MethodImpl(Inline)]
        get => (Lanes.AsUInt32() << 16).AsSingle();
    }

    private Vector512<float> Odd
    {
        [MethodImpl(Inline)]
        get => (Lanes.AsUInt32() & Vector512.Create(0xFFFF0000)).AsSingle();
    }

    [MethodImpl(Inline)]
    public static ShortLanes512 Of(short value) => new(Vector512.Create(value));

    [MethodImpl(Inline)]
    public static ShortLanes512 operator +(ShortLanes512 left, ShortLanes512 right) =>
        new(Vector512.AddSaturate(left.Lanes, right.Lanes));

    [MethodImpl(Inline)]
    public static ShortLanes512 operator -(ShortLanes512 left, ShortLanes512 right) =>
        new(Vector512.SubtractSaturate(left.Lanes, right.Lanes));

    [MethodImpl(Inline)]
    public static ShortLanes512 operator *(ShortLanes512 left, ShortLanes512 right) => new(left.Lanes * right.Lanes);

    [MethodImpl(Inline)]
    public static ShortLanes512 operator ^(ShortLanes512 left, ShortLanes512 right) => new(left.Lanes ^ right.Lanes);

    [MethodImpl(Inline)]
    public static ShortLanes512 operator <<(ShortLanes512 value, int count) => new(value.Lanes << count);

    [MethodImpl(Inline)]
    public static ShortLanes512 operator >>(ShortLanes512 value, int count) => new(value.Lanes >> count);

    [MethodImpl(Inline)]
    public static ShortLanes512 Abs(ShortLanes512 value) => new(Vector512.Abs(value.Lanes));

    [MethodImpl(Inline)]
    public static ShortLanes512 Min(ShortLanes512 left, ShortLanes512 right) =>
        new(Vector512.Min(left.Lanes, right.Lanes));

    [MethodImpl(Inline)]
    public static ShortLanes512 Max(ShortLanes512 left, ShortLanes512 right) =>
        new(Vector512.Max(left.Lanes, right.Lanes));

    [MethodImpl(Inline)]
    public static ShortLanes512 Excess(ShortLanes512 left, ShortLanes512 right) =>
        new(Vector512.SubtractSaturate(left.Lanes.AsUInt16(), right.Lanes.AsUInt16()).AsInt16());

    [MethodImpl(Inline)]
    public static ShortLanes512 Scale(ShortLanes512 value, ShortLanes512 fraction) => new(Avx512BW.IsSupported
        ? Avx512BW.MultiplyHighRoundScale(value.Lanes, fraction.Lanes)
        : Vector512.Create(
            ShortLanes256.Scale(new(value.Lanes.GetLower()), new(fraction.Lanes.GetLower())).Lanes,
            ShortLanes256.Scale(new(value.Lanes.GetUpper()), new(fraction.Lanes.GetUpper())).Lanes));

    [MethodImpl(Inline)]
    public static uint Below(ShortLanes512 left, ShortLanes512 right) =>
        (uint)Vector512.LessThan(left.Lanes, right.Lanes).ExtractMostSignificantBits();

    [MethodImpl(Inline)]
    public static void Accumulate(ref ShortLanes512 evenSums, ref ShortLanes512 oddSums, ShortLanes512 terms)
    {
        evenSums = new((evenSums.Lanes.AsSingle() + terms.Even).AsInt16());
        oddSums = new((oddSums.Lanes.AsSingle() + terms.Odd).AsInt16());
    }

    [MethodImpl(Inline)]
    public static ShortLanes512 Without(ShortLanes512 evenSums, ShortLanes512 oddSums, ShortLanes512 terms)
    {
        var even = (evenSums.Lanes.AsSingle() - terms.Even).AsUInt32();
        var odd = (oddSums.Lanes.AsSingle() - terms.Odd).AsUInt32();
        return new((even >> 16 | odd & Vector512.Create(0xFFFF0000)).AsInt16());
    }
}
