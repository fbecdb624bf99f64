using DemDecoding.Experiments.Rates;
using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Extrapolations;

/// <summary>How fast one decoder's rate falls with the distance at one noise, and where it reaches a target.</summary>
internal sealed class Extrapolation
{
    public const double DefaultTarget = 1e-12;

    /// <summary>No code is this large, and a distance beyond it only says that the rate hardly falls.</summary>
    private const double Unreachable = 1e6;

    /// <summary>
    /// Slopes over the rounds are used unless they widen lambda's interval by more than this factor. Rounds of d and
    /// 2d widen it about 3 times. An interval within <see cref="NarrowEnough"/> nats is good whatever the factor.
    /// </summary>
    private const double MostWidening = 4, NarrowEnough = 0.2;

    /// <summary>The <see cref="Decay.Fall"/> that only makes up for a larger code's d rounds being more.</summary>
    private readonly double idleFall;

    private readonly bool perRound, slopesAreTooRough;

    private Extrapolation(Series series, double target, bool perRound)
    {
        (Series, Target, this.perRound) = (series, target, perRound);
        (Codes, Fit) = FitCodes(series, bySlope: false);
        if (Codes.Any(code => code.Rows.DistinctBy(row => row.Conversion.Rounds).Count() > 1))
        {
            var (sloped, fit) = FitCodes(series, bySlope: true);
            slopesAreTooRough = fit is null
                ? Measured(sloped).Count < Measured(Codes).Count
                : Fit is not null && Width(fit) > Math.Max(MostWidening * Width(Fit), NarrowEnough);
            if (!slopesAreTooRough)
                (Codes, Fit) = (sloped, fit);
        }

        if (perRound && Measured(Codes) is [var first, .., var last])
            idleFall = Math.Log(last.Distance / Math.Max(first.Distance, 1)) / (last.Distance - first.Distance);

        static double Width(DecayFit fit) => fit.Interval(decay => 2 * decay.Fall) is var (low, high) ? high - low : 0;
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
    public long? Distance => Fit is null || RisesAtTheEnd ? null : Rounded(DistanceOf(Fit.Best));

    /// <summary>Its 95% interval, which has no upper end if the rate may not fall.</summary>
    public (long? Low, long? High) DistanceInterval =>
        Distance is not null && Fit!.Interval(DistanceOf) is var (low, high)
            ? (Rounded(low), Rounded(high))
            : (null, null);

    public long? Qubits =>
        Distance is { } distance ? QubitCount.At(distance, Rows) ?? QubitCount.Guess(distance, Rows) : null;

    /// <summary>2 if the distances are all odd or all even, and otherwise 1.</summary>
    public int Stride => Codes.DistinctBy(code => code.Distance % 2).Count() == 1 ? 2 : 1;

    /// <summary>Why there is no fit, or what to beware of in it.</summary>
    public string? Note => string.Join(' ', Cautions()) is { Length: > 0 } text ? text : null;

    private Metadata[] Rows => [.. Series.Points.Select(point => point.Metadata)];

    /// <summary>Whether the largest code is clearly worse than the one before, over d rounds or for a shot.</summary>
    private bool RisesAtTheEnd => Measured(Codes) is [.., var before, var last]
        && last.Rate.Low * (perRound ? last.Distance / before.Distance : 1) > before.Rate.High;

    /// <exception cref="InvalidInputException">The readings cannot be sorted into series.</exception>
    public static List<Extrapolation> Of(
        IEnumerable<Reading> readings, RateUnit unit, double target, Action<string> warn) => [..
        from series in new SeriesGrouping(unit.PerRound ? ["d", "p", "r"] : ["d", "p"]) { NeedsNumbers = true }
            .Group(readings, unit, warn)
        from noise in series.Points.OrderBy(point => point.Metadata.Number("p")).GroupBy(point => point.Text("p"))
        select new Extrapolation(series with { Points = [.. noise] }, target, unit.PerRound)];

    private static (List<CodeRate> Codes, DecayFit? Fit) FitCodes(Series series, bool bySlope)
    {
        List<CodeRate> codes = [.. series.Points.GroupBy(point => (point.Text("d"), series.CodeOf(point)))
            .Select(rows => new CodeRate([.. rows], bySlope)).OrderBy(code => code.Distance)];
        return (codes, Measured(codes).Count >= 2 ? new DecayFit(codes) : null);
    }

    /// <summary>A code for each distance whose rate is more than an upper bound.</summary>
    private static List<CodeRate> Measured(IEnumerable<CodeRate> codes) =>
        [.. codes.Where(code => code.Rate.Low > 0).DistinctBy(code => code.Distance)];

    /// <summary>Above the threshold a rate per round still falls at first, but that for d rounds does not.</summary>
    private double DistanceOf(Decay decay) =>
        decay.Fall > idleFall ? decay.DistanceOf(Target) : double.PositiveInfinity;

    private long? Rounded(double? distance)
    {
        long first = Stride == 2 && Codes[0].Distance % 2 == 0 ? 2 : 1;
        return distance < Unreachable
            ? first + Stride * (long)Math.Ceiling(Math.Max(distance.Value - first, 0) / Stride)
            : null;
    }

    private IEnumerable<string> Cautions()
    {
        if (slopesAreTooRough)
            yield return "The round counts are too close, or the errors too few, to take the ends' share out.";
        if (Fit is null)
        {
            yield return "There is no fit: it needs two distances whose rates are more than upper bounds.";
            yield break;
        }

        string rate = perRound ? "The rate for d rounds" : "The rate";
        if (Fit.Best.Lambda <= 1)
            yield return "Lambda is below 1: larger codes are no better here, and no distance reaches the target.";
        else if (Fit.Best.Fall <= idleFall || RisesAtTheEnd)
            yield return $"{rate} does not keep falling, as past a threshold or at a floor, so no distance is given.";
        else if (Fit.Interval(decay => decay.Fall).Low <= idleFall)
            yield return $"{rate} may not fall, and then no distance reaches the target.";
        if (Fit.IsPoor && Codes.DistinctBy(code => code.Distance).Count() <= 2)
        {
            yield return "The fit is poor: the rows of one distance disagree, so do not rely on it.";
        }
        else if (Fit.IsPoor)
        {
            yield return "The fit is poor: the rate does not fall by a constant factor, so do not rely on it.";
            yield return Stride == 1
                ? "Leave out the odd or the even distances."
                : "Leave out the smallest distance, or look for an error floor.";
        }

        if (Codes.DistinctBy(code => code.Distance).Count() <= 2)
            yield return "Two distances cannot show whether the factor is constant.";
        if (Qubits is not null && QubitCount.At(Distance!.Value, Rows) is null)
            yield return "The qubits are approximate: they continue the power law of the two largest distances.";
        if (Codes.DistinctBy(code => code.SpansRounds).Count() > 1)
            yield return "Only some distances have several round counts, so only they are free of the ends' share.";
    }
}
