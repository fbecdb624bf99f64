using System.Globalization;
using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Postselection;

/// <summary>What post-selection at one gap would have left of a decoder's shots.</summary>
/// <param name="MinGap">Shots with a smaller gap are discarded.</param>
/// <param name="Shots">All shots whose gaps were counted, and those that detectors discarded meanwhile.</param>
/// <param name="Discards">Those discarded, for either reason.</param>
/// <param name="Errors">The errors among the rest.</param>
internal sealed record Cut(double MinGap, long Shots, long Discards, long Errors)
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
/// </summary>
/// <param name="unseen">The shots that detectors discarded before they had a gap.</param>
internal sealed class GapCounts(int unseen)
{
    /// <summary>A gap is a natural logarithm of odds, so a shot past the last step is wrong once in 10^13.</summary>
    private const double Step = 0.5, LastStep = 30;
    private const int Infinite = (int)(LastStep / Step) + 1;
    private const string ShotsPrefix = "gap=", ErrorsPrefix = "gap_errors=", UnseenKey = "gap=none";

    private readonly long[] shots = new long[Infinite + 1], errors = new long[Infinite + 1];

    public IEnumerable<KeyValuePair<string, long>> CustomCounts => Named(ShotsPrefix, shots)
        .Concat(Named(ErrorsPrefix, errors)).Append(new(UnseenKey, unseen)).Where(count => count.Value > 0);

    /// <summary>The error rate against the share discarded, from no cut up; empty if the row has no gaps.</summary>
    public static List<Cut> Curve(Tally row)
    {
        var bins = Enumerable.Range(0, Infinite + 1)
            .Select(bin => (Gap: GapOf(bin), Shots: Count(ShotsPrefix, bin), Errors: Count(ErrorsPrefix, bin)))
            .Where(bin => bin.Shots > 0)
            .ToList();
        if (bins.Exists(bin => bin.Errors < 0 || bin.Errors > bin.Shots))
            throw new InvalidInputException($"{row.Decoder} at {row.Metadata} has more errors than shots at a gap.");

        long discards = row.CustomCounts.GetValueOrDefault(UnseenKey);
        long total = discards + bins.Sum(bin => bin.Shots), wrong = bins.Sum(bin => bin.Errors);
        List<Cut> curve = [];
        foreach (var bin in bins)
        {
            curve.Add(new Cut(curve.Count == 0 ? 0 : bin.Gap, total, discards, wrong));
            (discards, wrong) = (discards + bin.Shots, wrong - bin.Errors);
        }

        return curve;

        long Count(string prefix, int bin) => row.CustomCounts.GetValueOrDefault(KeyOf(prefix, bin));
    }

    public void Add(double gap, bool wrong)
    {
        int bin = double.IsPositiveInfinity(gap) ? Infinite : (int)(Math.Clamp(gap, 0, LastStep) / Step);
        shots[bin]++;
        errors[bin] += wrong ? 1 : 0;
    }

    private static double GapOf(int bin) => bin == Infinite ? double.PositiveInfinity : bin * Step;

    private static string KeyOf(string prefix, int bin) =>
        prefix + (bin == Infinite ? "inf" : GapOf(bin).ToString(CultureInfo.InvariantCulture));

    private static IEnumerable<KeyValuePair<string, long>> Named(string prefix, long[] counts) =>
        counts.Select((count, bin) => KeyValuePair.Create(KeyOf(prefix, bin), count));
}
