using DemDecoding.Priors;

namespace DemDecoding.Decoding;

/// <summary>Shots and the places for their answers, whose shapes have been checked.</summary>
internal sealed record Batch(ShotBatch Events, ShotBatch Predictions)
{
    private static readonly BatchDetails None = new();

    public BatchDetails Details { get; init; } = None;

    public PriorTable? Priors { get; init; }

    public bool AllowsUnexplained { get; init; }

    public bool WantsGaps => !Details.Gaps.IsEmpty || !Details.ObservableGaps.IsEmpty;

    /// <summary>Whether any output needs a correction in the terms of the model's own errors.</summary>
    public bool WantsErrors =>
        !Details.Weights.IsEmpty || Details.Corrections is not null || !Details.Posteriors.IsEmpty;

    /// <summary>Room for one shot and its prediction.</summary>
    public static Batch OfOne(DetectorErrorModel model, DecoderOptions options) =>
        new(new ShotBatch(1, model.DetectorCount), new ShotBatch(1, model.ObservableCount))
        {
            AllowsUnexplained = options.AllowUnexplained,
        };

    /// <summary>The rows of some shots in one of the tables of <see cref="Details"/>, which may be empty.</summary>
    public Span<T> Rows<T>(Memory<T> table, int start, int count = 1)
    {
        if (table.IsEmpty)
            return [];
        int width = table.Length / Events.ShotCount;
        return table.Span.Slice(start * width, count * width);
    }

    /// <summary>Refuses a shot that could not be explained, if there is one and that is not allowed.</summary>
    public void RequireExplained(int? shot)
    {
        if (shot is not null && !AllowsUnexplained)
            throw new UnexplainedShotException(Details.FirstShot + shot.Value);
    }
}
