namespace DemDecoding;

/// <summary>Pseudo-random words that depend on nothing but their index and seed.</summary>
internal static class Hash
{
    /// <summary>The output of the SplitMix64 generator with this seed, at an index.</summary>
    public static ulong Of(ulong index, ulong seed = 0)
    {
        ulong word = seed + (index + 1) * 0x9E3779B97F4A7C15;
        word = (word ^ word >> 30) * 0xBF58476D1CE4E5B9;
        word = (word ^ word >> 27) * 0x94D049BB133111EB;
        return word ^ word >> 31;
    }
}
