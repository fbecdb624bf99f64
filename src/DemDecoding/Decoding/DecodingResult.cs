namespace DemDecoding;

/// <summary>Everything that the decoder found out about one shot.</summary>
public sealed class DecodingResult
{
    internal DecodingResult(bool[] observables, int[] mechanisms, double weight, double gap, DecodingStage stage)
    {
        Observables = observables;
        Mechanisms = mechanisms;
        Weight = weight;
        Gap = gap;
        Stage = stage;
    }

    /// <summary>For each observable, whether it is predicted to have flipped.</summary>
    public IReadOnlyList<bool> Observables { get; }

    /// <summary>
    /// The chosen errors, as indices of the model's own <c>error</c> instructions with its loops unrolled. Together
    /// they give the shot's detection events and <see cref="Observables"/>.
    /// </summary>
    public IReadOnlyList<int> Mechanisms { get; }

    /// <summary>
    /// How much less likely the choice is than the likeliest outcome of the model, as a natural logarithm: the sum of
    /// ln((1 - p) / p) over the chosen mechanisms after merging, when every p is below one half.
    /// </summary>
    public double Weight { get; }

    /// <summary>
    /// How much heavier the best choice found with other observables is, in the units of <see cref="Weight"/>.
    /// Infinity means that the decoder met no such choice, not that none exists.
    /// </summary>
    public double Gap { get; }

    /// <summary>The stage that settled the shot.</summary>
    public DecodingStage Stage { get; }
}
