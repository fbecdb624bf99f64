using DemDecoding.Experiments.Rates;

namespace DemDecoding.Experiments.Extrapolations;

/// <summary>
/// The likeliest <see cref="Decay"/> through some codes' rates, and those on the edge of its 95% region. The range of
/// any quantity over that edge is its profile-likelihood interval.
/// </summary>
internal sealed class DecayFit
{
    private const int Directions = 96;

    /// <summary>In standard errors. An edge farther out than this is as good as none.</summary>
    private const double Farthest = 64;

    private readonly Decay[] edge;

    /// <param name="codes">Of which at least two distances have more than an upper bound.</param>
    public DecayFit(IReadOnlyList<CodeRate> codes)
    {
        var (guess, rateError, fallError) = Regress([.. codes.Where(code => code.Rate.Low > 0)]);
        var (x, y) = Likelihood.Least((x, y) => DevianceOf(Shifted(guess, x, y)), start: (0, 0), step: (0.7, 0.9));
        Best = Shifted(guess, x, y);
        double least = DevianceOf(Best);

        // A row with no errors, where none was expected, tests nothing.
        int freedom = codes.Sum(code => Math.Max(
            code.Rows.Count(row => row.PerShot!.Value.Best > 0) - (code.SpansRounds ? 1 : 0),
            code.Deviance(Best.RateAt(code.Distance)) > 1 ? 1 : 0)) - 2;
        ReducedDeviance = freedom > 0 ? Math.Max(least, 0) / freedom : null;
        IsPoor = Likelihood.IsPoor(least, freedom);
        edge = [.. Enumerable.Range(0, Directions).Select(direction =>
        {
            var (sin, cos) = Math.SinCos(Math.Tau * direction / Directions);
            double reach = Likelihood.Widening(ReducedDeviance)
                * Likelihood.Reach(step => DevianceOf(Shifted(Best, step * cos, step * sin)) - least, 2.5, Farthest);
            return Shifted(Best, reach * cos, reach * sin);
        })];

        double DevianceOf(Decay decay) => codes.Sum(code => code.Deviance(decay.RateAt(code.Distance)));

        Decay Shifted(Decay decay, double rate, double fall) =>
            new(decay.Centre, decay.LogRate + rate * rateError, decay.Fall + fall * fallError);
    }

    public Decay Best { get; }

    /// <summary>About 1 when a decay describes the rows; null when there are no more of them than parameters.</summary>
    public double? ReducedDeviance { get; }

    public bool IsPoor { get; }

    public (double Low, double High) Interval(Func<Decay, double> quantity) => (edge.Min(quantity), edge.Max(quantity));

    /// <summary>
    /// Weighted least squares on the logarithms, which gives a start and the scale of each parameter.
    /// </summary>
    private static (Decay Guess, double RateError, double FallError) Regress(CodeRate[] codes)
    {
        var points = Array.ConvertAll(codes, code => (
            X: code.Distance,
            Y: Math.Log(code.Rate.Best),
            Weight: Likelihood.Limit / Math.Pow(Math.Max(Math.Log(code.Rate.High / code.Rate.Low) / 2, 1e-6), 2)));
        double total = points.Sum(point => point.Weight), centre = points.Sum(point => point.Weight * point.X) / total;
        double spread = points.Sum(point => point.Weight * Math.Pow(point.X - centre, 2));
        var guess = new Decay(
            centre,
            points.Sum(point => point.Weight * point.Y) / total,
            points.Sum(point => point.Weight * point.Y * (centre - point.X)) / spread);
        return (guess, 1 / Math.Sqrt(total), 1 / Math.Sqrt(spread));
    }
}
