namespace DemDecoding.Experiments.Rates;

/// <summary>One decoder on one family of experiments, whose rows differ only along some axes.</summary>
/// <param name="Decoder">The decoder's name.</param>
/// <param name="Variant">
/// What sets it apart from the decoder's other series, such as <c>task=...</c>; often empty.
/// </param>
/// <param name="Points">Readings that all have a rate.</param>
/// <param name="CodeKey">The key that tells codes of equal distance apart, if there are any.</param>
internal sealed record Series(string Decoder, string Variant, IReadOnlyList<Reading> Points, string? CodeKey)
{
    private const int MostValuesListed = 8;

    public string Label => Variant.Length > 0 ? $"{Decoder} ({Variant})" : Decoder;

    /// <summary>
    /// The distances, and all else but the error rate that differs among the rows: <c>d=5,7 r=5,7</c>.
    /// </summary>
    public string Pooled => string.Join(' ',
        from key in Points.SelectMany(point => point.Metadata.Keys).Except(["p"]).OrderBy(key => key != "d")
        let values = Points.OrderBy(point => point.Metadata.Number(key)).Select(point => point.Text(key))
            .OfType<string>().Distinct().ToList()
        where values.Count > 1 || key == "d"
        let more = values.Count > MostValuesListed ? ",…" : ""
        select $"{key}={string.Join(',', values.Take(MostValuesListed))}{more}");

    /// <summary>The value of <see cref="CodeKey"/>, if the series has another code of this point's distance.</summary>
    public string? CodeOf(Reading point) => CodeKey is not null
        && Points.Any(other => other.Text("d") == point.Text("d") && other.Text(CodeKey) != point.Text(CodeKey))
            ? point.Text(CodeKey)
            : null;
}
