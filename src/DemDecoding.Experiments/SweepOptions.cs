namespace DemDecoding.Experiments;

/// <summary>How long a sweep samples each point, and with what.</summary>
public sealed record SweepOptions
{
    /// <summary>No decoder gets more shots than this at a point, counting those already in the file.</summary>
    public required long MaxShots { get; init => field = Positive(value); }

    /// <summary>A point stops sooner once every one of its decoders has made this many errors.</summary>
    public long MaxErrors { get; init => field = Positive(value); } = long.MaxValue;

    /// <summary>Makes the counts repeatable, on any number of threads. Null draws a new seed for each run.</summary>
    public ulong? Seed { get; init; }

    /// <summary>The number of threads; 0 uses every core.</summary>
    public int Threads { get; init => field = value == 0 ? 0 : (int)Positive(value); }

    /// <summary>Told of what is odd but no reason to stop, such as a torn last line in the file.</summary>
    public Action<string> Warn { get; init; } = Console.Error.WriteLine;

    internal Sweeps.Share Share { get; init; } = Sweeps.Share.Whole;

    /// <summary>Whether to refuse, before any sampling, statistics that could not be plotted.</summary>
    internal bool PrecedesPlot { get; init; }

    private static long Positive(long value)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value);
        return value;
    }
}
