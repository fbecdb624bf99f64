using static DemDecoding.Arguments;

namespace DemDecoding;

/// <summary>
/// What goes into a batch and comes out of it besides detection events and predictions. All are optional, and asking
/// for an output changes no prediction. A table is stored shot after shot. Errors are numbered as in
/// <see cref="DecodingResult.Errors"/>, and there are <see cref="DetectorErrorModel.ErrorCount"/> of them.
/// </summary>
public sealed class BatchDetails
{
    /// <summary>
    /// For each shot, a probability from 0 to 1 for each of <see cref="PriorErrors"/>, in place of the model's.
    /// </summary>
    public ReadOnlyMemory<double> Priors { get; init; }

    /// <summary>The distinct errors that <see cref="Priors"/> are for; with null, all in order.</summary>
    public IReadOnlyList<int>? PriorErrors { get; init; }

    /// <summary>An older name for <see cref="PriorErrors"/>.</summary>
    public IReadOnlyList<int>? PriorMechanisms { get => PriorErrors; init => PriorErrors = value; }

    /// <summary>Overwritten with each shot's <see cref="DecodingResult.Gap"/>. Windows find none.</summary>
    public Memory<double> Gaps { get; init; }

    /// <summary>
    /// Overwritten with a gap for each observable of each shot: the log-odds that its prediction is right. Windows find
    /// none.
    /// </summary>
    public Memory<double> ObservableGaps { get; init; }

    /// <summary>Overwritten with each shot's <see cref="DecodingResult.Weight"/>, by its own priors.</summary>
    public Memory<double> Weights { get; init; }

    /// <summary>Overwritten with a bit for each error of each shot, which is set if it was chosen.</summary>
    public ShotBatch? Corrections { get; init; }

    /// <summary>Overwritten with the probability that each error of each shot happened, given that shot.</summary>
    public Memory<double> Posteriors { get; init; }

    /// <summary>Overwritten with what settled each shot.</summary>
    internal Memory<DecodingStage> Stages { get; init; }

    /// <summary>The number by which messages call the batch's first shot.</summary>
    internal long FirstShot { get; init; }

    internal void RequireShapes(int shots, DetectorErrorModel model)
    {
        RequireRows(Gaps, 1, "shots", "gaps");
        RequireRows(Weights, 1, "shots", nameof(Weights));
        RequireRows(ObservableGaps, model.ObservableCount, "observables of all shots", nameof(ObservableGaps));
        RequireRows(Posteriors, model.ErrorCount, "mechanisms of all shots", nameof(Posteriors));
        if (Corrections is not null)
        {
            RequireCount(Corrections.ShotCount, shots, "shots", nameof(Corrections));
            RequireCount(Corrections.BitsPerShot, model.ErrorCount, "mechanisms", nameof(Corrections));
        }

        void RequireRows(Memory<double> table, long width, string things, string name)
        {
            if (!table.IsEmpty)
                RequireCount(table.Length, shots * width, things, name);
        }
    }
}
