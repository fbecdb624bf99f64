using System.Diagnostics;
using System.Runtime.ExceptionServices;
using DemDecoding.Experiments.Sampling;
using DemDecoding.Models;

namespace DemDecoding.Experiments.Estimates;

/// <summary>
/// Tries errors on the decoder, and keeps account of the budget. Every trial has its own random numbers, so the
/// outcome does not depend on the threads.
/// </summary>
internal sealed class Trials(
    Faults faults, IBatchDecoder decoder, Work work, int threads, ulong seed, CancellationToken cancellation)
{
    private const int ShotsPerCall = 64;

    /// <summary>Batches are sized to end with the time. One is given up once this multiple of it has passed.</summary>
    private const double Overtime = 1.1;

    private readonly Stopwatch clock = Stopwatch.StartNew();

    private readonly double seconds = work.Seconds ?? double.PositiveInfinity;

    /// <summary>Tells of <see cref="Spent"/> after each batch.</summary>
    public event Action<double>? Progressed;

    public long Count { get; private set; }

    public double Seconds => clock.Elapsed.TotalSeconds;

    /// <summary>The share of the budget that is gone.</summary>
    public double Spent => Share(Seconds, Count);

    /// <summary>The share of the budget that each of the latest trials took.</summary>
    public double Pace { get; private set; }

    /// <summary>For each trial, its error if the decoder failed on it, and otherwise null.</summary>
    /// <param name="count">The number of trials.</param>
    /// <param name="draw">Gives the error of a trial, or null to skip it.</param>
    /// <returns>Null if the time ran out. No trial counts then, since the slow ones are those that fail.</returns>
    public int[]?[]? Failures(int count, Func<int, SeededRandom, int[]?> draw)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        if (1000 * (Overtime * seconds - Seconds) is < int.MaxValue and var milliseconds)
            deadline.CancelAfter((int)Math.Ceiling(Math.Max(milliseconds, 0)));
        try
        {
            return Run(count, draw, deadline.Token);
        }
        catch (OperationCanceledException) when (deadline.IsCancellationRequested)
        {
            cancellation.ThrowIfCancellationRequested();
            return null;
        }
    }

    /// <summary>The same with no deadline, for a guide that has had its own time.</summary>
    public int[]?[] Check(int[]?[] errors) => Run(errors.Length, (trial, _) => errors[trial], cancellation);

    private int[]?[] Run(int count, Func<int, SeededRandom, int[]?> draw, CancellationToken stop)
    {
        var parallel = new ParallelOptions
        {
            MaxDegreeOfParallelism = decoder.IsExclusive ? 1 : threads > 0 ? threads : Environment.ProcessorCount,
            CancellationToken = stop,
        };
        double began = Seconds;
        var errors = new int[]?[count];
        try
        {
            Parallel.For(0, (count + ShotsPerCall - 1) / ShotsPerCall, parallel, call =>
            {
                int start = call * ShotsPerCall, end = Math.Min(start + ShotsPerCall, count);
                var random = new SeededRandom(Hash.Of((ulong)(Count + start), seed));
                for (int trial = start; trial < end; trial++)
                    errors[trial] = draw(trial, random);
                int[] tried = [.. Enumerable.Range(start, end - start).Where(at => errors[at] is not null)];
                ClearCorrected(errors, tried, stop);
            });
        }
        catch (AggregateException failure)
        {
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }

        Count += count;
        Pace = Share(Seconds - began, count) / count;
        Progressed?.Invoke(Spent);
        return errors;
    }

    private double Share(double time, long trials) => Math.Max(time / seconds, (double?)trials / work.MaxShots ?? 0);

    private void ClearCorrected(int[]?[] errors, int[] tried, CancellationToken stop)
    {
        if (tried.Length == 0)
            return;
        ShotBatch events = new(tried.Length, faults.Detectors.RowCount);
        ShotBatch flips = new(tried.Length, faults.ObservableCount), predictions = new(tried.Length, flips.BitsPerShot);
        foreach (var (shot, trial) in tried.Index())
            faults.Write(errors[trial]!, events[shot], flips[shot]);
        Decode(events, Answers.Into(predictions), stop);
        foreach (var (shot, trial) in tried.Index())
        {
            if (predictions[shot].SequenceEqual(flips[shot]))
                errors[trial] = null;
        }
    }

    private void Decode(ShotBatch events, Answers answers, CancellationToken stop)
    {
        if (decoder is IDetailedDecoder detailed)
            detailed.Decode(events, answers, stop);
        else
            decoder.Decode(events, answers.Predictions, stop);
        stop.ThrowIfCancellationRequested();
        if (answers.Discarded.Span.Contains(true))
            throw new InvalidInputException($"{decoder.Name} discards shots, and an estimate is over all of them.");
    }
}
