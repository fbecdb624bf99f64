namespace DemDecoding;

/// <summary>Everything that the decoder found out about one shot.</summary>
public sealed class DecodingResult
{
    /// <summary>Reads the answers to a batch of one shot.</summary>
    internal DecodingResult(ShotBatch prediction, BatchDetails details)
    {
        var observables = new bool[prediction.BitsPerShot];
        PackedBits.Unpack(prediction[0], observables);
        Observables = observables;
        Errors = PackedBits.Ones(details.Corrections![0], details.Corrections.BitsPerShot);
        Weight = details.Weights.Span[0];
        Gap = details.Gaps.IsEmpty ? double.PositiveInfinity : details.Gaps.Span[0];
        Stage = details.Stages.Span[0];
    }

    /// <summary>For each observable, whether it is predicted to have flipped.</summary>
    public IReadOnlyList<bool> Observables { get; }

    /// <summary>
    /// The chosen errors, as indices of the model's own <c>error</c> instructions with its loops unrolled. Together
    /// they give the shot's detection events and <see cref="Observables"/>. <see cref="DetectorErrorModel.ColumnsOf"/>
    /// gives the same choice as columns.
    /// </summary>
    public IReadOnlyList<int> Errors { get; }

    /// <summary>An older name for <see cref="Errors"/>.</summary>
    public IReadOnlyList<int> Mechanisms => Errors;

    /// <summary>
    /// How much less likely the choice is than the likeliest outcome of the model, as a natural logarithm: the sum of
    /// ln((1 - p) / p) over the chosen mechanisms after merging, when every p is below one half.
    /// </summary>
    public double Weight { get; }

    /// <summary>
    /// The log-odds of these observables against all others, so that they are wrong with probability 1 / (1 + e^gap).
    /// It is at least 0. Infinity means that the decoder met no others, not that none exist. Windows look for none.
    /// </summary>
    public double Gap { get; }

    /// <summary>The stage that settled the shot, or the latest that any of its windows needed.</summary>
    public DecodingStage Stage { get; }
}
