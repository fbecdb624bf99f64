using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using DemDecoding.Contracts;
using DemDecoding.Windows;

namespace DemDecoding.Decoding;

/// <summary>
/// Runs batches on threads, for the decoders of models and of codes alike, and keeps each thread's scratch memory for
/// the next batch. A block decoder that throws is not kept, since its memory may be in any state.
/// </summary>
internal sealed class BatchDecoder(WindowPlan plan, int largestBlock = IShotBlock.Capacity)
{
    /// <summary>A multiple of every lane count.</summary>
    private const int FullLanes = 64;

    /// <summary>Shots with this many detectors in all are worth a thread of their own, however few they are.</summary>
    private const int DetectorsPerThread = 1 << 18;

    /// <summary>A block of long shots has fewer of them, so that its events and answers stay in the cache.</summary>
    private const int DetectorsPerBlock = 1 << 20;

    private readonly ConcurrentQueue<BlockDecoder> idle = new();

    public WindowPlan Plan => plan;

    public DecodingStatistics Decode(Batch batch, int threads, CancellationToken cancellation)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(threads);
        cancellation.ThrowIfCancellationRequested();
        int smallestBlock = Math.Clamp(DetectorsPerThread / (batch.Events.BitsPerShot + 1), 1, FullLanes);
        int fitting = (DetectorsPerBlock / FullLanes / (batch.Events.BitsPerShot + 1) + 1) * FullLanes;
        var job = new BatchJob(batch, threads, smallestBlock, Math.Min(fitting, largestBlock));
        if (job.Threads == 1)
            Work(job, batch, cancellation);
        else
            WorkInParallel(job, batch, cancellation);
        return job.Finish();
    }

    /// <summary>Takes a lone shot through its next window.</summary>
    public void DecodeWindow(in Window window, Batch shot, CancellationToken cancellation)
    {
        var decoder = Rent();
        bool explained = decoder.TryDecodeWindow(window, shot, cancellation);
        Return(decoder);
        shot.RequireExplained(explained ? null : 0);
    }

    public BlockDecoder Rent() => idle.TryDequeue(out var decoder) ? decoder : new BlockDecoder(plan);

    public void Return(BlockDecoder decoder) => idle.Enqueue(decoder);

    private void WorkInParallel(BatchJob job, Batch batch, CancellationToken cancellation)
    {
        try
        {
            Parallel.For(0, job.Threads, _ => Work(job, batch, cancellation));
        }
        catch (AggregateException failure)
        {
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }
    }

    private void Work(BatchJob job, Batch batch, CancellationToken cancellation)
    {
        var decoder = Rent();
        while (job.TryTake(out int start, out int count))
            job.Add(decoder.Decode(batch, start, count, cancellation));
        Return(decoder);
    }
}
