using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Thresholds;

/// <summary>The count at one distance and physical error rate.</summary>
/// <param name="Distance">The <c>d</c> of the metadata.</param>
/// <param name="P">Its <c>p</c>.</param>
/// <param name="Shots">The shots that were not discarded.</param>
/// <param name="Errors">The logical errors among them.</param>
/// <param name="Rounds">What the rate is per: 1 for a rate per shot.</param>
/// <param name="Observables">How many observables a round can flip.</param>
internal sealed record Measurement(
    double Distance, double P, long Shots, long Errors, double Rounds, double Observables)
{
    /// <summary>Stands for a distance that the metadata does not give. Such points are a series of their own.</summary>
    public const double UnknownDistance = 0;

    public Rate Rate => Rate.Of(Errors, Shots).PerRound(Rounds, Observables);

    /// <summary>The standard error of the rate, taken from its interval so that it is never zero.</summary>
    public double Sigma => Math.Max((Rate.High - Rate.Low) / (2 * 1.96), 1e-30);
}

/// <summary>One decoder on one family of experiments, in which only the distance and the error rate vary.</summary>
/// <param name="Decoder">The decoder's name.</param>
/// <param name="Variant">
/// What sets it apart from the decoder's other series, such as <c>task=...</c>; often empty.
/// </param>
/// <param name="Points">By distance, and then by error rate.</param>
internal sealed record Series(string Decoder, string Variant, IReadOnlyList<Measurement> Points)
{
    public string Label => Variant.Length > 0 ? $"{Decoder} ({Variant})" : Decoder;
}
