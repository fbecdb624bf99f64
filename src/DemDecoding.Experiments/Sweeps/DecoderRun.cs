using DemDecoding.Experiments.Sampling;
using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Sweeps;

/// <summary>
/// The count for one decoder at one point. A decoder that has n shots in the file goes on at index n of the sequence,
/// past every shot that any earlier run on this file can have given it.
/// </summary>
internal sealed class DecoderRun
{
    private readonly Tally empty;
    private readonly string? seedName;
    private readonly long maxErrors;
    private Tally unsaved;

    public DecoderRun(Tally empty, TallyTable earlier, SweepOptions options)
    {
        this.empty = unsaved = empty;
        Total = earlier[empty.StrongId] ?? empty;
        Start = Total.Shots;
        End = options.Share.OfShots(options.MaxShots);
        maxErrors = options.Share.OfErrors(options.MaxErrors);
        if (options.Seed is { } seed)
            seedName = Tally.SeedPrefix + seed + (options.Share.Number > 1 ? $"/{options.Share.Number}" : "");
    }

    /// <summary>The index of the first shot that this run may decode.</summary>
    public long Start { get; }

    /// <summary>The index past the last one.</summary>
    public long End { get; }

    public Tally Total { get; private set; }

    public bool HasEnough => Total.Shots >= End || Total.Errors >= maxErrors;

    /// <summary>How near it is to either limit, from 0 to 1.</summary>
    public double Progress => HasEnough ? 1 : Math.Max((double)Total.Shots / End, (double)Total.Errors / maxErrors);

    public void Add(Score score)
    {
        var row = empty with { Shots = score.Shots, Errors = score.Errors, Seconds = score.Seconds };
        if (seedName is not null)
            row = row with { CustomCounts = row.CustomCounts.Add(seedName, score.Shots) };
        Total += row;
        unsaved += row;
    }

    /// <summary>The row for what was added since the last call.</summary>
    public Tally TakeUnsaved()
    {
        (var row, unsaved) = (unsaved, empty);
        return row;
    }
}
