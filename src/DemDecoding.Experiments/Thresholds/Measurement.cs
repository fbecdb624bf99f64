using DemDecoding.Experiments.Rates;
using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Thresholds;

/// <summary>The count for one code at one physical error rate.</summary>
/// <param name="Source">The row that it comes from.</param>
/// <param name="Distance">The <c>d</c> of the metadata.</param>
/// <param name="Code">What tells it from another code of that distance, if there is one.</param>
/// <param name="P">The <c>p</c> of the metadata.</param>
/// <param name="Shots">The shots that were not discarded.</param>
/// <param name="Errors">The logical errors among them.</param>
internal sealed record Measurement(Reading Source, double Distance, string? Code, double P, long Shots, long Errors)
{
    /// <summary>Equal for the points of one curve.</summary>
    public (double, string?) Curve => (Distance, Code);

    public Rate Rate { get; } = Source.Conversion.Apply(Rate.Of(Errors, Shots));

    /// <summary>The standard error of the rate, taken from its interval so that it is never zero.</summary>
    public double Sigma => Math.Max((Rate.High - Rate.Low) / (2 * 1.96), 1e-30);

    /// <summary>The counts of a series, by distance and then by error rate. Estimates are no counts.</summary>
    public static List<Measurement> In(Series series) => [..
        from point in series.Points
        let distance = point.Metadata.Number("d")
        let p = point.Metadata.Number("p")
        where point.Counts is not null && distance > 0 && p >= 0
        orderby distance, p
        select new Measurement(
            point, distance.Value, series.CodeOf(point), p.Value, point.Counts!.Kept, point.Counts.Errors)];

    public Measurement WithErrors(long errors) => new(Source, Distance, Code, P, Shots, errors);
}
