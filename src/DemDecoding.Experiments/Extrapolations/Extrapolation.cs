using DemDecoding.Experiments.Rates;

namespace DemDecoding.Experiments.Extrapolations;

/// <summary>How fast one decoder's rate falls with the distance at one noise, and where it reaches a target.</summary>
internal sealed class Extrapolation
{
    public const double DefaultTarget = 1e-12;

    /// <summary>No code is this large, and a distance beyond it only says that the rate hardly falls.</summary>
    private const double Unreachable = 1e6;

    private Extrapolation(Series series, double target)
    {
        (Series, Target) = (series, target);
        Codes = [.. series.Points.GroupBy(point => (point.Text("d"), series.CodeOf(point)))
            .Select(rows => new CodeRate([.. rows])).OrderBy(code => code.Distance)];
        if (Codes.Where(code => code.Rate.Low > 0).DistinctBy(code => code.Distance).Count() >= 2)
            Fit = new DecayFit(Codes);
    }

    /// <summary>The rows at this noise.</summary>
    public Series Series { get; }

    public double Target { get; }

    public double? P => Series.Points[0].Metadata.Number("p");

    /// <summary>By distance.</summary>
    public IReadOnlyList<CodeRate> Codes { get; }

    public DecayFit? Fit { get; }

    public (double Low, double High)? LambdaInterval => Fit?.Interval(decay => decay.Lambda);

    /// <summary>The least distance, of the parity of those fitted, whose fitted rate is within the target.</summary>
    public long? Distance => Rounded(Fit?.Best.DistanceOf(Target));

    /// <summary>Its 95% interval, which has no upper end if the rate may not fall.</summary>
    public (long? Low, long? High) DistanceInterval =>
        Distance is not null && Fit!.Interval(decay => decay.DistanceOf(Target)) is var (low, high)
            ? (Rounded(low), Rounded(high))
            : (null, null);

    public long? Qubits =>
        Distance is { } distance ? QubitCount.At(distance, [.. Series.Points.Select(point => point.Metadata)]) : null;

    /// <summary>2 if the distances are all odd or all even, and otherwise 1.</summary>
    public int Stride => Codes.DistinctBy(code => code.Distance % 2).Count() == 1 ? 2 : 1;

    /// <summary>Why there is no fit, or what to beware of in it.</summary>
    public string? Note => string.Join(' ', Cautions()) is { Length: > 0 } text ? text : null;

    /// <exception cref="InvalidInputException">The readings cannot be sorted into series.</exception>
    public static List<Extrapolation> Of(
        IEnumerable<Reading> readings, RateUnit unit, double target, Action<string> warn) => [..
        from series in new SeriesGrouping(unit.PerRound ? ["d", "p", "r"] : ["d", "p"]) { NeedsNumbers = true }
            .Group(readings, unit, warn)
        from noise in series.Points.OrderBy(point => point.Metadata.Number("p")).GroupBy(point => point.Text("p"))
        select new Extrapolation(series with { Points = [.. noise] }, target)];

    private long? Rounded(double? distance)
    {
        long first = Stride == 2 && Codes[0].Distance % 2 == 0 ? 2 : 1;
        return distance < Unreachable
            ? first + Stride * (long)Math.Ceiling(Math.Max(distance.Value - first, 0) / Stride)
            : null;
    }

    private IEnumerable<string> Cautions()
    {
        if (Fit is null)
        {
            yield return "There is no fit: it needs two distances whose rates are more than upper bounds.";
            yield break;
        }

        if (Fit.Best.Lambda <= 1)
            yield return "Lambda is below 1: larger codes are no better here, and no distance reaches the target.";
        else if (LambdaInterval?.Low <= 1)
            yield return "Lambda may be below 1, and then no distance reaches the target.";
        if (Fit.IsPoor)
        {
            yield return "The fit is poor: the rate does not fall by a constant factor, so do not rely on it.";
            yield return Stride == 1
                ? "Leave out the odd or the even distances."
                : "Leave out the smallest distance, or look for an error floor.";
        }

        if (Fit.ReducedDeviance is null)
            yield return "Two distances cannot show whether the factor is constant.";
        if (Codes.DistinctBy(code => code.SpansRounds).Count() > 1)
            yield return "Only some distances have several round counts, so only they are free of the ends' share.";
    }
}
