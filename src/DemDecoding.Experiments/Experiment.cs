using DemDecoding.Experiments.Comparisons;
using DemDecoding.Experiments.Estimates;
using DemDecoding.Experiments.Extrapolations;
using DemDecoding.Experiments.Plots;
using DemDecoding.Experiments.Rates;
using DemDecoding.Experiments.Sampling;
using DemDecoding.Experiments.Statistics;
using DemDecoding.Experiments.Thresholds;
using DemDecoding.Files;
using DemDecoding.Learning;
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
    /// <remarks>Warnings go to standard error.</remarks>
    /// <returns>
    /// The statistics, and for each pair of decoders <c>first, second, only_first_wrong, only_second_wrong</c> and the
    /// <c>p_value</c> of McNemar's exact test.
    /// </returns>
    public static (DataFrame Decoders, DataFrame Pairs) Compare(
        SweepPoint point, long shots, ulong seed, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(point);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(shots);
        var blocks = new ShotSequence(point.Source, seed).Take(shots);
        return Frames.Of(Comparison.Run(point, blocks, threads: 1, Console.Error.WriteLine, cancellation));
    }

    /// <summary>The same as <see cref="Compare"/> on a device's shots, in place of the point's own.</summary>
    /// <param name="point">The experiment that was run, and the decoders.</param>
    /// <param name="shots">The detection events, and the true observables.</param>
    /// <param name="options">Stored predictions, a file to add the counts to, and the threads.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidInputException">There are no shots, or the file already counts them.</exception>
    public static (DataFrame Decoders, DataFrame Pairs) CompareRecorded(
        SweepPoint point,
        (ShotBatch DetectionEvents, ShotBatch Observables) shots,
        RecordedOptions? options = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(point);
        ArgumentNullException.ThrowIfNull(shots.DetectionEvents, nameof(shots));
        options ??= new RecordedOptions();
        var all = new ShotBlock(0, shots.DetectionEvents, shots.Observables);
        Arguments.RequireCount(all.DetectionEvents.BitsPerShot, point.Source.DetectorCount, "detectors", nameof(shots));
        RequireShape(all.Observables, "the true observables", nameof(shots));
        foreach (var (name, predictions) in options.Predictions)
            RequireShape(predictions, $"the predictions of {name}", nameof(options));
        if (point.KnownModel is { } model && ShotOrigin.Doubt(model, all.DetectionEvents, "The shots") is { } doubt)
            options.Warn(doubt);

        var stored = options.Predictions.Select(entry => new StoredPredictions(entry.Key, entry.Value, entry.Key));
        int threads = options.Threads > 0 ? options.Threads : Environment.ProcessorCount;
        var run = new RecordedRun(all.Split(ShotSequence.BlockSize), options.StatisticsPath);
        return Frames.Of(run.Compare(new SweepPoint(point, stored), threads, options.Warn, cancellation));

        void RequireShape(ShotBatch records, string what, string parameter)
        {
            ArgumentNullException.ThrowIfNull(records, parameter);
            Arguments.RequireCount(records.ShotCount, all.Count, $"shots in {what}", parameter);
            Arguments.RequireCount(records.BitsPerShot, point.Source.ObservableCount, $"bits in {what}", parameter);
        }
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

    /// <summary>Estimates, for each decoder of a point, a rate that may be far too low to sample.</summary>
    /// <param name="point">One whose source is a <see cref="ModelShotSource"/> or a circuit.</param>
    /// <param name="options">The work for each decoder.</param>
    /// <param name="path">A <c>.jsonl</c> file to resume from and add to, which fits and plots read; or null.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <returns>The columns of <see cref="Rates"/>. A rate that cannot be trusted is null, with a note.</returns>
    public static DataFrame Estimate(
        SweepPoint point, EstimateOptions options, string? path = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(point);
        ArgumentNullException.ThrowIfNull(options);
        if (point is { Model: null, Source: ICircuitSource circuit })
            point = new SweepPoint(point) { Model = new(circuit.ToModel) };
        if (Estimator.Obstacle(point, options) is { } obstacle)
            throw new ArgumentException(obstacle, nameof(point));
        var estimator = new Estimator(point, options, path is null ? null : EstimateFile.Open(path), cancellation);
        return Frames.Of(estimator.Decoders.Select(decoder => Reading.Of(estimator.Estimate(decoder))).ToList());
    }

    /// <summary>Adds up the statistics in files, and in the CSV files of folders.</summary>
    /// <param name="paths">Files written by a sweep or by sinter, or folders of them.</param>
    /// <param name="warn">Told of what is odd but no reason to stop; null writes to standard error.</param>
    public static DataFrame Load(IEnumerable<string> paths, Action<string>? warn = null) =>
        Frames.Of(TallyTable.Load(paths, warn ?? Console.Error.WriteLine).Rows);

    /// <summary>The same as <see cref="Load"/>, and writes the totals to a file, a row for each strong id.</summary>
    /// <param name="paths">Files written by a sweep or by sinter, or folders of them.</param>
    /// <param name="destination">None of those files, and outside those folders. It is replaced.</param>
    /// <param name="warn">Told of what is odd but no reason to stop; null writes to standard error.</param>
    public static DataFrame Merge(IEnumerable<string> paths, string destination, Action<string>? warn = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(destination);
        string[] inputs = [.. paths];
        if (MergedFile.Obstacle(inputs, destination) is { } obstacle)
            throw new ArgumentException(obstacle, nameof(destination));
        var rows = TallyTable.Load(inputs, warn ?? Console.Error.WriteLine).Rows;
        MergedFile.Write(rows, destination, AtomicOutput.Create);
        return Frames.Of(rows);
    }

    /// <summary>Lists the counted and the estimated rates in files or folders, in some unit.</summary>
    /// <param name="paths">Files of counts or of estimates, or folders of them.</param>
    /// <param name="unit">What the rates are per; by default, a shot.</param>
    /// <param name="warn">Told of what is odd but no reason to stop; null writes to standard error.</param>
    /// <returns>
    /// The columns <c>decoder, kind, shots, errors, discards, rate, low, high, note, strong_id</c> and one for each key
    /// of the metadata. The kind is <c>counted</c> or <c>estimated</c>, and an estimate has no counts.
    /// </returns>
    public static DataFrame Rates(IEnumerable<string> paths, RateUnit? unit = null, Action<string>? warn = null)
    {
        warn ??= Console.Error.WriteLine;
        return Frames.Of(Readings.Load(paths, warn).In(unit ?? new RateUnit(), warn));
    }

    /// <summary>Fits each decoder's threshold by finite-size scaling.</summary>
    /// <param name="paths">Files written by a sweep or by sinter, or folders of them.</param>
    /// <param name="perRound">Whether to fit logical error rates per round instead of per shot.</param>
    /// <param name="warn">Told of what is odd but no reason to stop; null writes to standard error.</param>
    /// <returns>
    /// The columns <c>name, variant, threshold, low, high, nu, reduced_chi_squared, note, points, points_fitted,
    /// pooled</c>. Where the curves do not cross, the numbers are null and the note says why.
    /// </returns>
    public static DataFrame Thresholds(IEnumerable<string> paths, bool perRound = false, Action<string>? warn = null) =>
        ThresholdsIn(paths, new RateUnit { PerRound = perRound }, warn);

    /// <summary>The same as <see cref="Thresholds"/>, in any unit.</summary>
    public static DataFrame ThresholdsIn(IEnumerable<string> paths, RateUnit unit, Action<string>? warn = null)
    {
        ArgumentNullException.ThrowIfNull(unit);
        warn ??= Console.Error.WriteLine;
        return Frames.Of(ThresholdEstimate.Of(Readings.Load(paths, warn), unit, warn));
    }

    /// <summary>Fits the rate against the distance, for each decoder and noise.</summary>
    /// <param name="paths">Files of counts or of estimates, or folders of them.</param>
    /// <param name="target">The rate to reach.</param>
    /// <param name="unit">What the rates and the target are per; by default, a round.</param>
    /// <param name="warn">Told of what is odd but no reason to stop; null writes to standard error.</param>
    /// <returns>
    /// The columns <c>decoder, variant, p, lambda, low, high, distance, distance_low, distance_high, qubits,
    /// reduced_chi_squared, poor_fit, rounds_fitted, pooled, note</c>.
    /// </returns>
    public static DataFrame Extrapolate(
        IEnumerable<string> paths, double target = Extrapolation.DefaultTarget, RateUnit? unit = null,
        Action<string>? warn = null)
    {
        Arguments.Checked(target, target is > 0 and < 1, "The target", "between 0 and 1");
        warn ??= Console.Error.WriteLine;
        return Frames.Of(Extrapolation.Of(Readings.Load(paths, warn), unit ?? new() { PerRound = true }, target, warn));
    }

    /// <summary>Draws the rates in files or folders into a <c>.png</c>, <c>.svg</c> or <c>.pdf</c> file.</summary>
    public static void Plot(IEnumerable<string> paths, string figure, PlotOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(figure);
        if (!FigureFormat.IsKnown(figure))
            throw new ArgumentException($"'{figure}' does not end in {FigureFormat.Choices}.", nameof(figure));
        options ??= new PlotOptions();
        Chart.Of(Readings.Load(paths, options.Warn), options).Save(figure);
    }
}
