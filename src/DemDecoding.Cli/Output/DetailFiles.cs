namespace DemDecoding.Cli;

/// <summary>The files that take what the decoder found besides predictions, and the memory for a batch of it.</summary>
internal sealed class DetailFiles(
    NumberLines gaps,
    NumberLines observableGaps,
    NumberLines weights,
    NumberLines posteriors,
    ShotWriter? corrections,
    int errorCount)
{
    private readonly NumberLines[] tables = [gaps, observableGaps, weights, posteriors];
    private ShotBatch? chosen;

    public long BytesPerShot =>
        tables.Sum(table => (long)sizeof(double) * table.Width) + (corrections is null ? 0 : errorCount / 8);

    /// <summary>Makes room for the answers to the next shots.</summary>
    public BatchDetails Prepare(long firstShot, int shots, PriorFeed? priors)
    {
        if (corrections is not null && chosen?.ShotCount != shots)
            chosen = new ShotBatch(shots, errorCount);
        return new BatchDetails
        {
            FirstShot = firstShot,
            Priors = priors?.Next(shots) ?? default,
            PriorMechanisms = priors?.Mechanisms,
            Gaps = gaps.Prepare(shots),
            ObservableGaps = observableGaps.Prepare(shots),
            Weights = weights.Prepare(shots),
            Posteriors = posteriors.Prepare(shots),
            Corrections = chosen,
        };
    }

    public void Write()
    {
        Array.ForEach(tables, table => table.Write());
        corrections?.Write(chosen!);
    }
}
