namespace DemDecoding.Codes;

/// <summary>The search for the order of a code's gates. The same options give the same circuit.</summary>
public sealed record ScheduleOptions
{
    internal const long DefaultWork = 5_000_000;

    /// <summary>Fixes the random choices. Another seed may find a better circuit.</summary>
    public ulong Seed { get; init; }

    /// <summary>About how many moves of a gate are tried for each step up in distance or down in depth.</summary>
    public long Work { get; init => field = Arguments.Checked(value, value > 0, "Work", "above 0"); } = DefaultWork;
}
