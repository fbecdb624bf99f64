namespace DemDecoding.Distances;

/// <summary>How long the search for a distance may go on. It ends sooner once the distance is proven.</summary>
/// <param name="Seconds">The most time. It is <see cref="DefaultSeconds"/> if neither limit is given.</param>
/// <param name="MaxTries">The most random walks. With this limit alone, the result is the same in every run.</param>
/// <param name="Seed">Fixes the random choices.</param>
internal sealed record DistanceOptions(double? Seconds, long? MaxTries, ulong Seed = 0)
{
    public const double DefaultSeconds = 5, MostSeconds = 1e6;

    /// <summary>A repeatable search for checks that nobody asked for, which takes a fraction of a second.</summary>
    public static DistanceOptions Quick { get; } = new(Seconds: null, MaxTries: 15);

    public double? Seconds { get; } =
        Arguments.Checked(Seconds, Seconds is null or (> 0 and <= MostSeconds), "The seconds", "above 0, up to 1e6");

    public long? MaxTries { get; } = Arguments.Checked(MaxTries, !(MaxTries < 1), "The tries", "above 0");

    public TimeSpan? TimeLimit =>
        Seconds is null && MaxTries is not null ? null : TimeSpan.FromSeconds(Seconds ?? DefaultSeconds);
}
