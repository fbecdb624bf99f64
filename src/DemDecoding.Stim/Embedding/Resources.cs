namespace DemDecoding.Stim.Embedding;

/// <summary>The Python source and the pinned versions, which travel inside the assembly.</summary>
internal static class Resources
{
    public static string Probe => Read("probe.py");

    public static string Host => Read("host.py");

    public static string Bridge => Read("bridge.py");

    public static string Decoders => Read("decoders.py");

    public static string Identities => Read("_identities.py");

    public static string Requirements => Read("requirements.txt");

    /// <summary>Such as <c>stim==1.16.0</c>.</summary>
    public static IEnumerable<string> Pins => Requirements.Split('\n').Where(line => line is [not '#', ..]);

    private static string Read(string name)
    {
        using var reader = new StreamReader(typeof(Resources).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
