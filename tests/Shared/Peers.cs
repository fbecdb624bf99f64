namespace DemDecoding.Tests;

/// <summary>
/// The real Stim, PyMatching and sinter. Nothing stands in for them: without them, their tests are skipped.
/// </summary>
internal static class Peers
{
    /// <summary>The Python that has them; skips the test if none was named.</summary>
    public static string RequireStim()
    {
        string? python = Environment.GetEnvironmentVariable("DEMDEC_PYTHON");
        Assert.SkipWhen(
            string.IsNullOrEmpty(python), "Needs Stim: set DEMDEC_PYTHON to the path that 'demdec setup' prints.");
        return python;
    }
}
