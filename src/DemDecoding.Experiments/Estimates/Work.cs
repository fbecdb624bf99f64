namespace DemDecoding.Experiments.Estimates;

/// <summary>What was asked of one decoder's estimate. It is stored with it, so that the same call can resume.</summary>
/// <param name="Seconds">The limit on time, if any.</param>
/// <param name="MaxShots">The limit on trials, if any.</param>
/// <param name="Guide">The decoder that leads this one, if any.</param>
/// <param name="GuideShots">The limit on that one's trials, if any.</param>
/// <param name="Seed">The seed, if one was chosen.</param>
internal sealed record Work(double? Seconds, long? MaxShots, string? Guide, long? GuideShots, ulong? Seed)
{
    public static Work Of(EstimateOptions options, string decoder)
    {
        long? guideShots = options.GuideShots ?? options.MaxShots;
        var own = new Work(null, options.MaxShots, null, null, options.Seed);
        own = decoder == options.Guide ? own with { MaxShots = guideShots }
            : options.Guide is null ? own
            : own with { Guide = options.Guide, GuideShots = guideShots };
        return own with { Seconds = options.Seconds ?? (own.MaxShots is null ? EstimateOptions.DefaultSeconds : null) };
    }

    /// <summary>Whether an estimate that had this much answers a call for some other work.</summary>
    public bool Covers(Work asked) => Guide == asked.Guide && (asked.Seed is null || Seed == asked.Seed)
        && Reaches(Seconds, asked.Seconds) && Reaches(MaxShots, asked.MaxShots)
        && Reaches(GuideShots, asked.GuideShots);

    private static bool Reaches(double? had, double? asked) => had is null || had >= asked;
}
