using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Sampling;

internal enum Outcome : byte
{
    Discarded,
    Right,

    /// <summary>Some observable was predicted wrongly.</summary>
    Wrong,
}

/// <summary>How one decoder did on a block of shots.</summary>
/// <param name="Outcomes">One for each shot.</param>
/// <param name="Seconds">The time spent decoding.</param>
internal sealed record Score(Outcome[] Outcomes, double Seconds)
{
    public IEnumerable<KeyValuePair<string, long>> CustomCounts { get; init; } = [];

    /// <summary>The seconds for each shot that the decoder was given, if they were wanted.</summary>
    public ReadOnlyMemory<double> Latencies { get; init; }

    /// <summary>Why the decoder gave no answers, if it did not.</summary>
    public string? Failure { get; init; }

    public int Shots => Outcomes.Length;

    public bool IsRightAt(int shot) => Failure is null && Outcomes[shot] == Outcome.Right;

    /// <summary>This score as a row of the same experiment as another.</summary>
    public Tally Like(Tally row) => new(row.Decoder, row.StrongId, row.Metadata)
    {
        Shots = Shots,
        Errors = Outcomes.AsSpan().Count(Outcome.Wrong),
        Discards = Outcomes.AsSpan().Count(Outcome.Discarded),
        Seconds = Seconds,
        CustomCounts = row.CustomCounts.Clear().AddRange(CustomCounts),
    };
}
