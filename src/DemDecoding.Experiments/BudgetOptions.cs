namespace DemDecoding.Experiments;

/// <summary>What counts as one source of noise in an error budget.</summary>
public enum BudgetGrouping
{
    /// <summary>The channels that have one tag. In a circuit, those with none go by their names.</summary>
    Tag,

    /// <summary>The noise of one kind of gate, such as <c>CX</c> or <c>M</c>, or of <c>idle</c> qubits.</summary>
    Gate,

    /// <summary>The noise on one qubit. A channel on several is shared evenly among them.</summary>
    Qubit,
}

/// <summary>Where an error budget gets its failures, and how it shares them out.</summary>
public sealed record BudgetOptions
{
    internal const long DefaultShots = 100_000;

    /// <summary>The sources. A model without a circuit has only tags.</summary>
    public BudgetGrouping By { get; init => field = Arguments.Checked(value, Enum.IsDefined(value), "By", "known"); }

    /// <summary>The shots to sample, unless there is a limit for an estimate.</summary>
    public long Shots { get; init => field = Arguments.Checked(value, value > 0, "Shots", "above 0"); } = DefaultShots;

    /// <summary>If given, the failures are those of an estimate of this length, so the rate may be very low.</summary>
    public double? Seconds { get; init => field = Arguments.Checked(value, value is null or > 0, "Time", "above 0"); }

    /// <summary>The same, with a limit on the errors that are tried, so that a seed fixes the result.</summary>
    public long? MaxShots { get; init => field = Arguments.Checked(value, !(value < 1), "MaxShots", "above 0"); }

    /// <summary>The most failing shots to describe. That needs a <see cref="ModelDecoder"/>.</summary>
    public int FailingShots { get; init => field = Arguments.Checked(value, value >= 0, "FailingShots", "at least 0"); }

    /// <summary>Fixes the random choices. Null draws a new seed for each run.</summary>
    public ulong? Seed { get; init; }

    /// <summary>The number of threads; 0 uses every core.</summary>
    public int Threads { get; init => field = Arguments.Checked(value, value >= 0, "Threads", "at least 0"); }

    /// <summary>Told of what is odd but no reason to stop.</summary>
    public Action<string> Warn { get; init; } = Console.Error.WriteLine;

    internal bool Estimates => Seconds is not null || MaxShots is not null;

    /// <summary>Told of the share of the work that is done.</summary>
    internal Action<double>? Report { get; init; }
}
