namespace DemDecoding;

/// <summary>Functions that keep all their digits for tiny arguments, which .NET's of the same names do not.</summary>
internal static class NearZero
{
    /// <summary>ln(1 + x).</summary>
    public static double LogP1(double x) => Math.Abs(x) < 0.5 ? 2 * Math.Atanh(x / (2 + x)) : Math.Log(1 + x);

    /// <summary>e^x - 1.</summary>
    public static double ExpM1(double x) =>
        Math.Abs(x) < 0.5 ? 2 * Math.Sinh(x / 2) * Math.Exp(x / 2) : Math.Exp(x) - 1;
}
