using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using DemDecoding.Decoding;
using DemDecoding.Models;
using DemDecoding.Propagation;
using static DemDecoding.Arguments;

namespace DemDecoding;

/// <summary>
/// Predicts which observables flipped from a shot's detection events. Any number of threads may share one decoder,
/// and a shot's prediction depends on nothing but the model, the options and that shot.
/// </summary>
public sealed class Decoder
{
    private readonly DecodingProblem problem;
    private readonly Func<IPipeline> newPipeline;
    private readonly ConcurrentQueue<BlockDecoder> idle = new();

    /// <summary>Prepares to decode shots of a model, by default with <see cref="DecoderOptions.Fast"/>.</summary>
    public Decoder(DetectorErrorModel model, DecoderOptions? options = null)
        : this(model, options ?? DecoderOptions.Fast, VectorBits)
    {
    }

    internal Decoder(DetectorErrorModel model, DecoderOptions options, int vectorBits)
    {
        ArgumentNullException.ThrowIfNull(model);
        Model = model;
        Options = options;
        problem = new DecodingProblem(model);
        var prepared = options.Preset == DecoderOptions.Paper.Preset ? null : new PreparedProblem(problem);
        newPipeline = prepared is null
            ? () => new PaperPipeline(problem, options, vectorBits)
            : () => new ClusterPipeline(prepared, options, vectorBits);
    }

    /// <summary>The width of the vectors that decoding uses on this processor: 512, 256 or 128.</summary>
    public static int VectorBits => VectorWidth.Best;

    /// <summary>The model whose shots this decodes.</summary>
    public DetectorErrorModel Model { get; }

    /// <summary>The settings in use.</summary>
    public DecoderOptions Options { get; }

    /// <summary>
    /// Predicts one shot's observables. Batches are many times faster, as they fill the vector lanes.
    /// </summary>
    /// <exception cref="UnexplainedShotException">The model cannot give these detection events.</exception>
    public bool[] Decode(ReadOnlySpan<bool> detectionEvents) => [.. DecodeDetailed(detectionEvents).Observables];

    /// <summary>Decodes one shot, and tells which mechanisms were chosen and how.</summary>
    /// <exception cref="UnexplainedShotException">The model cannot give these detection events.</exception>
    public DecodingResult DecodeDetailed(ReadOnlySpan<bool> detectionEvents, CancellationToken cancellation = default)
    {
        RequireCount(detectionEvents.Length, Model.DetectorCount, "detectors", nameof(detectionEvents));
        var shot = new ShotBatch(1, Model.DetectorCount);
        for (int detector = 0; detector < detectionEvents.Length; detector++)
            shot[0, detector] = detectionEvents[detector];

        var decoder = Rent();
        var result = decoder.DecodeDetailed(shot, cancellation);
        idle.Enqueue(decoder);
        return result.Stage != DecodingStage.Unexplained || Options.AllowUnexplained
            ? result
            : throw new UnexplainedShotException(0);
    }

    /// <summary>Decodes a batch of shots.</summary>
    /// <param name="detectionEvents">A bit for each detector of each shot.</param>
    /// <param name="predictions">Overwritten with a bit for each observable of each shot.</param>
    /// <param name="gaps">Empty, or overwritten with each shot's <see cref="DecodingResult.Gap"/>.</param>
    /// <param name="threads">The most threads to use; 0 takes all cores.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="UnexplainedShotException">The model cannot give some shot's detection events.</exception>
    public DecodingStatistics DecodeBatch(
        ShotBatch detectionEvents,
        ShotBatch predictions,
        Memory<double> gaps = default,
        int threads = 0,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(detectionEvents);
        ArgumentNullException.ThrowIfNull(predictions);
        ArgumentOutOfRangeException.ThrowIfNegative(threads);
        RequireCount(detectionEvents.BitsPerShot, Model.DetectorCount, "detectors", nameof(detectionEvents));
        RequireCount(predictions.BitsPerShot, Model.ObservableCount, "observables", nameof(predictions));
        RequireCount(predictions.ShotCount, detectionEvents.ShotCount, "shots", nameof(predictions));
        if (!gaps.IsEmpty)
            RequireCount(gaps.Length, detectionEvents.ShotCount, "shots", nameof(gaps));

        var job = new BatchJob(detectionEvents, predictions, gaps, threads, Options.AllowUnexplained, cancellation);
        if (job.Threads == 1)
            Work(job);
        else
            WorkInParallel(job);
        return job.Finish();
    }

    private void WorkInParallel(BatchJob job)
    {
        try
        {
            Parallel.For(0, job.Threads, _ => Work(job));
        }
        catch (AggregateException failure)
        {
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }
    }

    /// <remarks>A block decoder that throws is not put back, since its scratch memory may be in any state.</remarks>
    private void Work(BatchJob job)
    {
        var decoder = Rent();
        while (job.TryTake(out int start, out int count))
            decoder.Decode(job, start, count);
        idle.Enqueue(decoder);
    }

    private BlockDecoder Rent() =>
        idle.TryDequeue(out var decoder) ? decoder : new BlockDecoder(problem, newPipeline());
}
