namespace DemDecoding.Tests;

internal static class Tunings
{
    /// <summary>These settings predict the class of the lightest correction that they find.</summary>
    public static DecoderOptions WithoutSums(this DecoderOptions options) =>
        options with { Tuning = options.Tuning with { CloseCall = -1, SumDoubt = 1e9, ExactStates = 0 } };
}
