namespace DemDecoding.Experiments;

/// <summary>
/// Names the decoders' answers, so that statistics from before and after a change are never added up.
/// </summary>
internal static class DecoderRevision
{
    /// <summary>
    /// A number, to be raised whenever a prediction or a gap changes, and a fingerprint of the answers on the fixtures.
    /// <c>RevisionTests</c> fails, and prints the next value, when the fingerprint is out of date.
    /// </summary>
    public const string Current = "8-d945895e";

    public const string Prefix = "revision=";

    /// <summary>A decoder's settings behind the version of this library and the revision.</summary>
    public static string Stamp(object settings) =>
        $"{typeof(DecoderRevision).Assembly.GetName().Version!.ToString(3)} {Prefix}{Current} {settings}";
}
