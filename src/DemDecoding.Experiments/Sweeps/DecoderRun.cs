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

    /// <summary>Why it stopped short, if it did. What it had counted until then stands.</summary>
    public string? Failure { get; private set; }

    public bool HasEnough => Total.Shots >= End || Total.Errors >= maxErrors || Failure is not null;

    /// <summary>The shots until either limit, at the error rate so far. No errors are taken for one.</summary>
    public double ShotsLeft => HasEnough ? 0 : Math.Min(End - Total.Shots, ShotsToLastError);

    public bool AwaitsAnError => !HasEnough && Total.Errors == 0 && ShotsToLastError < End - Total.Shots;

    private double ShotsToLastError =>
        (double)(maxErrors - Total.Errors) * Math.Max(Total.Shots, 1) / Math.Max(Total.Errors, 1);

    public void Add(Score score)
    {
        if ((Failure ??= score.Failure) is not null)
            return;
        var row = score.Like(empty);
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
