using System.Globalization;
using System.Numerics;
using DemDecoding.Models;

namespace DemDecoding.Learning;

/// <summary>Says what shots look like, if it is not a model's detection events.</summary>
internal static class ShotOrigin
{
    private const int MostBytes = 1 << 16, LeastBits = 2000;

    /// <summary>Raw outcomes are random in at least one basis, so a quarter of them or more are ones.</summary>
    private const double RawShare = 0.22, RawExcess = 2;

    /// <param name="model">The model of the shots' first detectors, or of all.</param>
    /// <param name="events">The first shots.</param>
    /// <param name="subject">What the sentence calls them.</param>
    public static string? Doubt(DetectorErrorModel model, ShotBatch events, string subject)
    {
        int shots = Math.Min(events.ShotCount, MostBytes / Math.Max(events.BytesPerShot, 1) + 1);
        double bits = (double)shots * events.BitsPerShot, ones = 0;
        foreach (byte eight in events.Rows(0, shots))
            ones += BitOperations.PopCount(eight);
        if (bits >= LeastBits && ones > RawShare * bits && MeanRate(model) is var due && ones > RawExcess * due * bits)
        {
            return string.Create(
                CultureInfo.InvariantCulture,
                $"{subject} look like raw measurements, or come from another model or format: {100 * ones / bits:F0}% "
                + $"of their bits are set, where the model fires {100 * due:G2}% of its detectors. Give measurements "
                + $"as --measurements with --circuit, or convert them with Stim's m2d.");
        }

        return shots > 0 && ShotPlausibility.SeemForeign(model, events)
            ? $"{subject} lack the correlations that the model predicts. They probably come from another model, "
                + "are in another format, or are raw measurements."
            : null;
    }

    private static double MeanRate(DetectorErrorModel model) => Enumerable.Range(0, model.DetectorCount)
        .Select(new PairChances(model.CheckMatrix, model.ColumnPriors, reach: 0).Rate).DefaultIfEmpty().Average();
}
