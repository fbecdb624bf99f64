using DemDecoding.Files;

namespace DemDecoding;

/// <summary>The largest model that is read. A larger one is refused before any of its loops is unrolled.</summary>
public sealed record ModelLimits
{
    internal const string Advice = "If that is intended, raise the limits (--raise_limits, or ModelLimits).";

    /// <summary>No limit goes higher, so that every count and offset fits an array index.</summary>
    internal const int Ceiling = 1_000_000_000;

    /// <summary>The limits that apply when none are given.</summary>
    public static ModelLimits Default { get; } = new();

    /// <summary>The most detectors.</summary>
    public int MaxDetectors { get; init => field = Checked(value); } = 5_000_000;

    /// <summary>The most observables.</summary>
    public int MaxObservables { get; init => field = Checked(value); } = 100_000;

    /// <summary>The most <c>error</c> instructions after unrolling and before merging.</summary>
    public int MaxMechanisms { get; init => field = Checked(value); } = 5_000_000;

    /// <summary>The most detectors and observables flipped, summed over those instructions.</summary>
    public int MaxTargets { get; init => field = Checked(value); } = 30_000_000;

    /// <summary>The most <c>repeat</c> blocks inside one another.</summary>
    public int MaxNesting { get; init => field = Checked(value); } = 100;

    /// <summary>The most bytes in a line.</summary>
    public int MaxLineLength { get; init => field = Checked(value); } = TextInput.DefaultMaxLineLength;

    /// <summary>
    /// Whether to leave loops rolled up, for <see cref="SlidingWindows"/>. The limits on mechanisms and targets then
    /// apply to the text and to each window. Whatever needs the whole model, such as its check matrix or a sampler,
    /// unrolls it on first use, and throws <see cref="InvalidInputException"/> if it is past them.
    /// </summary>
    public bool KeepsLoopsRolled { get; init; }

    /// <summary>These limits, each multiplied by a factor and cut to one billion.</summary>
    public ModelLimits Times(int factor)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(factor);
        return this with
        {
            MaxDetectors = Scaled(MaxDetectors),
            MaxObservables = Scaled(MaxObservables),
            MaxMechanisms = Scaled(MaxMechanisms),
            MaxTargets = Scaled(MaxTargets),
            MaxNesting = Scaled(MaxNesting),
            MaxLineLength = Scaled(MaxLineLength),
        };

        int Scaled(int limit) => (int)Math.Min((long)limit * factor, Ceiling);
    }

    internal void RequireRoom(string subject, long errors, long targets)
    {
        if (errors <= MaxMechanisms && targets <= MaxTargets)
            return;
        string limit = errors > MaxMechanisms ? $"{MaxMechanisms} error mechanisms" : $"{MaxTargets} error targets";
        throw new InvalidInputException($"{subject} passes the limit of {limit}. {Advice}");
    }

    private static int Checked(int value) => value is >= 0 and <= Ceiling
        ? value
        : throw new ArgumentOutOfRangeException(nameof(value), $"A limit is from 0 to {Ceiling}, not {value}.");
}
