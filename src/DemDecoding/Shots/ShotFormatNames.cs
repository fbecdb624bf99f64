namespace DemDecoding.Shots;

/// <summary>What Stim calls each <see cref="ShotFormat"/>.</summary>
internal static class ShotFormatNames
{
    /// <summary>The names, in the order of the enumeration.</summary>
    public static readonly string[] All = ["01", "b8", "r8", "ptb64", "hits", "dets"];

    public static string Name(this ShotFormat format) => All[(int)format];

    public static ShotFormat Parse(string name) => Checked((ShotFormat)Array.IndexOf(All, name));

    public static ShotFormat Checked(ShotFormat format) => (uint)format < All.Length
        ? format
        : throw new ArgumentOutOfRangeException(nameof(format), $"A shot format is one of {string.Join(", ", All)}.");
}
