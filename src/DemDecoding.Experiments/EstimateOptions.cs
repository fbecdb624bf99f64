namespace DemDecoding.Experiments;

/// <summary>How much work goes into the estimate of a rate that is too low to sample.</summary>
public sealed record EstimateOptions
{
    internal const double DefaultSeconds = 60;

    /// <summary>The time for each decoder, without its set-up. It is a minute if neither limit is given.</summary>
    public double? Seconds { get; init => field = Arguments.Checked(value, value is null or > 0, "Time", "above 0"); }

    /// <summary>
    /// About how many errors each decoder is tried on. With this limit alone, a seed fixes the result.
    /// </summary>
    public long? MaxShots { get; init => field = Arguments.Checked(value, !(value < 1), "MaxShots", "above 0"); }

    /// <summary>
    /// The name of one of the point's decoders, a quick one, whose failures lead to those of the others. They then need
    /// far fewer trials, but a kind of failure that is unlike any of the guide's can be missed.
    /// </summary>
    public string? Guide { get; init; }

    /// <summary>Takes the place of <see cref="MaxShots"/> for the guide.</summary>
    public long? GuideShots { get; init => field = Arguments.Checked(value, !(value < 1), "GuideShots", "above 0"); }

    /// <summary>Fixes the random choices. Null draws a new seed for each run.</summary>
    public ulong? Seed { get; init; }

    /// <summary>The number of threads; 0 uses every core.</summary>
    public int Threads { get; init => field = Arguments.Checked(value, value >= 0, "Threads", "at least 0"); }

    /// <summary>Told of what is odd but no reason to stop, such as a model with no noise.</summary>
    public Action<string> Warn { get; init; } = Console.Error.WriteLine;
}
