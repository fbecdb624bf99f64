using DemDecoding.Experiments.Rates;
using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Extrapolations;

/// <summary>
/// What the rows of one code at one noise say about its rate. With several round counts, the hazard of a shot can
/// be fitted as a line in the rounds: the slope is a round's, and the rest belongs to the experiment's ends.
/// </summary>
internal sealed class CodeRate
{
    /// <summary>No fit that deserves a look has a hazard this many times the upper bound of a row.</summary>
    private const double Beyond = 4;

    /// <summary>A hazard at which observables are as good as random.</summary>
    private const double Random = 5;

    private readonly double fewestRounds, mostHazard;

    /// <param name="rows">Those of the code.</param>
    /// <param name="bySlope">Whether to fit that line. Otherwise all of a shot's hazard is its rounds'.</param>
    public CodeRate(IReadOnlyList<Reading> rows, bool bySlope)
    {
        Rows = rows;
        fewestRounds = rows.Min(row => row.Conversion.Rounds);
        mostHazard = rows.Min(row => Math.Min(Beyond * row.Conversion.HazardOfShot(row.PerShot!.Value.High), Random));
        SpansRounds = bySlope && rows.Any(row => row.Conversion.Rounds > fewestRounds);
        Rate = rows is [{ Rate: { } only }] ? only : Profile();
    }

    public IReadOnlyList<Reading> Rows { get; }

    public double Distance => Rows[0].Metadata.Number("d")!.Value;

    public bool SpansRounds { get; }

    /// <summary>Its lower end is 0 when the rows give only an upper bound.</summary>
    public Rate Rate { get; }

    /// <summary>The deviance of the rows, given this rate and the best share for the ends.</summary>
    public double Deviance(double rate) =>
        SpansRounds ? FitEnds(rate).Deviance : Rows.Sum(row => row.Deviance(row.Conversion.Undo(rate)));

    /// <summary>The fitted rate of a shot, by its rounds.</summary>
    public Func<double, double> FittedPerShot()
    {
        var conversion = Rows[0].Conversion;
        double slope = Slope(Rate.Best), shortest = SpansRounds ? FitEnds(Rate.Best).Hazard : slope * fewestRounds;
        return rounds => conversion.ShotAtHazard(shortest + slope * (rounds - fewestRounds));
    }

    private double Slope(double rate) => Math.Min(Rows[0].Conversion.HazardOfRound(rate), Random);

    /// <summary>The best hazard of the shortest experiment at some rate per round, and the deviance with it.</summary>
    private (double Hazard, double Deviance) FitEnds(double rate)
    {
        double slope = Slope(rate), best = Likelihood.Least(WithShortest, mostHazard);
        return (best, WithShortest(best));

        double WithShortest(double hazard) => Rows.Sum(row =>
            row.Deviance(row.Conversion.ShotAtHazard(hazard + slope * (row.Conversion.Rounds - fewestRounds))));
    }

    private Rate Profile()
    {
        double scale = Rows.MaxBy(row => row.Conversion.Rounds)!.Rate!.Value.High;
        double rounds = Rows.Max(row => row.Conversion.Rounds);
        double bound = Math.Min(Beyond * scale * (SpansRounds ? rounds / (rounds - fewestRounds) : 1), 1);
        double best = Likelihood.Least(Deviance, bound), least = Deviance(best);
        return new Rate(
            best,
            best - Likelihood.Reach(step => Deviance(best - step) - least, best / 16, best),
            best + Likelihood.Reach(step => Deviance(best + step) - least, scale / 16, 1 - best));
    }
}
