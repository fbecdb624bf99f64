using DemDecoding.Experiments.Comparisons;
using DemDecoding.Experiments.Plots;
using DemDecoding.Experiments.Sampling;
using DemDecoding.Experiments.Statistics;
using DemDecoding.Experiments.Thresholds;
using Microsoft.Data.Analysis;

namespace DemDecoding.Experiments;

/// <summary>
/// Compares decoders, sweeps, and reads the statistics back. A frame of statistics has a row for each decoder at each
/// point, with the columns <c>decoder, shots, errors, discards, seconds, rate, low, high, strong_id, json_metadata</c>
/// and one for each key of the metadata; <c>low</c> and <c>high</c> bound the rate's 95% interval.
/// </summary>
public static class Experiment
{
    /// <summary>Gives every decoder of a point the very same shots, on the calling thread.</summary>
    /// <returns>
    /// The statistics, and for each pair of decoders <c>first, second, only_first_wrong, only_second_wrong</c> and the
    /// <c>p_value</c> of McNemar's exact test.
    /// </returns>
    public static (DataFrame Decoders, DataFrame Pairs) Compare(
        SweepPoint point, long shots, ulong seed, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(point);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(shots);
        var comparison = Comparison.Run(
            point, new ShotSequence(point.Source, seed).Take(shots), threads: 1, timesEachShot: false, cancellation);
        comparison.RequireNoFailure();
        return (Frames.Of(comparison.Totals), Frames.Of(comparison.Pairs.ToList()));
    }

    /// <summary>
    /// Samples each point up to the limits, resuming from a file in sinter's CSV format and appending to it.
    /// </summary>
    /// <returns>The statistics of these points, with what the file already held for them.</returns>
    /// <exception cref="OperationCanceledException">
    /// The sweep was stopped, and what it had counted is saved.
    /// </exception>
    public static DataFrame Sweep(
        IEnumerable<SweepPoint> points, string path, SweepOptions options, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(points);
        ArgumentNullException.ThrowIfNull(options);
        var state = Sweeps.Sweep.Run(points, path, options, report: null, cancellation);
        return state.Failures is [var cause, ..] ? throw new InvalidInputException(cause) : Frames.Of(state.Totals);
    }

    /// <summary>Adds up the statistics in files, and in the CSV files of folders.</summary>
    /// <param name="paths">Files written by a sweep or by sinter, or folders of them.</param>
    /// <param name="warn">Told of what is odd but no reason to stop; null writes to standard error.</param>
    public static DataFrame Load(IEnumerable<string> paths, Action<string>? warn = null) =>
        Frames.Of(TallyTable.Load(paths, warn ?? Console.Error.WriteLine).Rows);

    /// <summary>Fits each decoder's threshold by finite-size scaling.</summary>
    /// <param name="paths">Files written by a sweep or by sinter, or folders of them.</param>
    /// <param name="perRound">Whether to fit logical error rates per round instead of per shot.</param>
    /// <param name="warn">Told of what is odd but no reason to stop; null writes to standard error.</param>
    /// <returns>
    /// The columns <c>name, variant, threshold, low, high, nu, reduced_chi_squared, note</c>. Where the curves do not
    /// cross, the numbers are null and the note says why.
    /// </returns>
    public static DataFrame Thresholds(IEnumerable<string> paths, bool perRound = false, Action<string>? warn = null) =>
        Frames.Of(Estimate(paths, perRound, warn ?? Console.Error.WriteLine));

    /// <summary>Draws the statistics in files or folders into a <c>.png</c> or <c>.svg</c> file.</summary>
    public static void Plot(IEnumerable<string> paths, string figure, PlotOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(figure);
        if (!FigureFormat.IsKnown(figure))
            throw new ArgumentException($"A figure's name ends in .png or .svg, unlike '{figure}'.", nameof(figure));
        options ??= new PlotOptions();
        Figure.Save(Estimate(paths, options.PerRound, options.Warn), figure, options);
    }

    private static List<ThresholdEstimate> Estimate(IEnumerable<string> paths, bool perRound, Action<string> warn) =>
        SeriesGrouping.Group(TallyTable.Load(paths, warn).Rows, perRound, warn).ConvertAll(ThresholdEstimate.Of);
}
