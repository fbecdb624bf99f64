using System.Globalization;
using DemDecoding.Experiments.Rates;
using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Postselection;

/// <summary>What post-selection at one gap would have left of a decoder's shots.</summary>
/// <param name="MinGap">Shots with a smaller gap are discarded.</param>
/// <param name="Shots">All shots whose gaps were counted, and those that were discarded otherwise meanwhile.</param>
/// <param name="Discards">Those discarded, for either reason.</param>
/// <param name="Errors">The errors among the rest.</param>
/// <param name="ErrorsDue">The errors that their gaps promise: the sum of 1 / (1 + e^gap).</param>
internal sealed record Cut(double MinGap, long Shots, long Discards, long Errors, double ErrorsDue)
{
    public double DiscardedShare => (double)Discards / Shots;

    public Rate Rate => Rate.Of(Errors, Shots - Discards);

    /// <summary>These counts as a row of the same experiment as another.</summary>
    public Tally Like(Tally row) =>
        row with { Shots = Shots, Discards = Discards, Errors = Errors, CustomCounts = row.CustomCounts.Clear() };
}

/// <summary>
/// A histogram of gaps, kept in a row's custom counts so that it resumes and merges as the row does.
/// <c>gap=2.5</c> counts the shots from that gap up to the next step, and <c>gap_errors=2.5</c> the wrong ones.
/// <c>gap_due=2.5</c> adds up their chances of being wrong, in millionths of the chance at a gap of 2.5.
/// </summary>
internal sealed class GapCounts
{
    private const string ShotsPrefix = "gap=", ErrorsPrefix = "gap_errors=", DuePrefix = "gap_due=";
    private const string UnseenKey = "gap=none";
    private const double DueUnits = 1e6;

    /// <summary>Where each bin starts. Past 30 a shot is wrong once in 10^13, so coarse steps do.</summary>
    private static readonly double[] Starts =
        [.. Enumerable.Sequence(0, 29.5, 0.5), .. Enumerable.Sequence(30.0, 200, 5), double.PositiveInfinity];

    private readonly long[] shots = new long[Starts.Length], errors = new long[Starts.Length];
    private readonly long[] due = new long[Starts.Length];

    /// <summary>The shots that were discarded whatever their gap.</summary>
    public int Unseen { get; set; }

    public IEnumerable<KeyValuePair<string, long>> CustomCounts => Named(ShotsPrefix, shots)
        .Concat(Named(ErrorsPrefix, errors)).Concat(Named(DuePrefix, due))
        .Append(new(UnseenKey, Unseen)).Where(count => count.Value > 0);

    /// <summary>The error rate against the share discarded, from no cut up; empty if the row has no gaps.</summary>
    public static List<Cut> Curve(Tally row)
    {
        var bins = Starts.Select(gap => (Gap: gap, Shots: Count(ShotsPrefix, gap), Errors: Count(ErrorsPrefix, gap)))
            .Where(bin => bin.Shots > 0)
            .ToList();
        if (bins.Exists(bin => bin.Errors < 0 || bin.Errors > bin.Shots))
            throw new InvalidInputException($"{row.Decoder} at {row.Metadata} has more errors than shots at a gap.");

        // Rows of 0.2.0 have no sums, so their shots are taken to lie in the middle of a fine step.
        double[] promised = [.. bins.Select(bin => Count(DuePrefix, bin.Gap) is > 0 and long units
            ? units / DueUnits * Chance(bin.Gap)
            : bin.Shots * Chance(bin.Gap + Starts[1] / 2))];
        long discards = row.CustomCounts.GetValueOrDefault(UnseenKey);
        long total = discards + bins.Sum(bin => bin.Shots), wrong = bins.Sum(bin => bin.Errors);
        List<Cut> curve = [];
        foreach (var (index, bin) in bins.Index())
        {
            curve.Add(new Cut(index == 0 ? 0 : bin.Gap, total, discards, wrong, promised[index..].Sum()));
            (discards, wrong) = (discards + bin.Shots, wrong - bin.Errors);
        }

        return curve;

        long Count(string prefix, double gap) => row.CustomCounts.GetValueOrDefault(KeyOf(prefix, gap));
    }

    /// <summary>
    /// The factor on the gaps that makes them the likeliest log-odds of the errors seen, with its 95% interval. It is
    /// below 1 if the gaps are too sure, and null if no shot with a finite gap above 0 was wrong.
    /// </summary>
    public static Rate? Scale(Tally row)
    {
        const double Most = 20;
        var curve = Curve(row);
        var bins = (
            from pair in curve.Zip([.. curve.Skip(1), new Cut(0, 0, curve.FirstOrDefault()?.Shots ?? 0, 0, 0)])
            let shots = pair.Second.Discards - pair.First.Discards
            let gap = Math.Log(shots / (pair.First.ErrorsDue - pair.Second.ErrorsDue) - 1)
            where double.IsFinite(gap) && gap > 0
            select (Gap: gap, Shots: shots, Errors: pair.First.Errors - pair.Second.Errors)).ToList();
        if (!bins.Exists(bin => bin.Errors > 0))
            return null;

        double best = Likelihood.Least(Deviance, Most), least = Deviance(best);
        return new Rate(
            best,
            best - Likelihood.Reach(step => Deviance(best - step) - least, best / 16, best),
            best + Likelihood.Reach(step => Deviance(best + step) - least, 0.1, Most));

        double Deviance(double scale) =>
            2 * bins.Sum(bin => bin.Errors * scale * bin.Gap + bin.Shots * NearZero.LogP1(Math.Exp(-scale * bin.Gap)));
    }

    /// <summary>The rows that have a curve, with a warning if the gaps of some were not log-odds.</summary>
    public static List<Tally> WithCurves(IEnumerable<Tally> rows, Action<string> warn)
    {
        var curved = rows.Where(row => Curve(row).Count > 0).ToList();
        if (curved.Find(row => row.Metadata.Version is "0.2.0") is { } old)
        {
            warn($"Rows of version 0.2.0, such as {old.Decoder} at {old.Metadata}, hold gaps that were not log-odds. "
                + "Their errors due are too few.");
        }

        return curved;
    }

    public void Add(double gap, bool wrong)
    {
        int found = Array.BinarySearch(Starts, gap), bin = found >= 0 ? found : Math.Max(~found - 1, 0);
        shots[bin]++;
        errors[bin] += wrong ? 1 : 0;
        if (double.IsFinite(gap))
            due[bin] += Math.Max((long)Math.Round(DueUnits * Chance(gap) / Chance(Starts[bin])), 1);
    }

    /// <summary>The chance that a prediction with this gap is wrong.</summary>
    private static double Chance(double gap) => 1 / (1 + Math.Exp(gap));

    private static string KeyOf(string prefix, double gap) =>
        prefix + (double.IsFinite(gap) ? gap.ToString(CultureInfo.InvariantCulture) : "inf");

    private static IEnumerable<KeyValuePair<string, long>> Named(string prefix, long[] counts) =>
        counts.Select((count, bin) => KeyValuePair.Create(KeyOf(prefix, Starts[bin]), count));
}
