namespace DemDecoding.Decoding;

/// <summary>One batch, handed out to threads a block at a time, and the sum of what they report.</summary>
internal sealed class BatchJob(
    ShotBatch detectionEvents,
    ShotBatch predictions,
    Memory<double> gaps,
    int threads,
    bool allowUnexplained,
    CancellationToken cancellation)
{
    /// <summary>A multiple of every lane count.</summary>
    private const int SmallestBlock = 64;

    private readonly Lock gate = new();
    private DecodingStatistics statistics;
    private int next;
    private int? firstUnexplained;

    public ShotBatch DetectionEvents => detectionEvents;

    public ShotBatch Predictions => predictions;

    public Span<double> Gaps => gaps.Span;

    public CancellationToken Cancellation => cancellation;

    public int Threads { get; } =
        Math.Clamp(detectionEvents.ShotCount / SmallestBlock, 1, threads == 0 ? Environment.ProcessorCount : threads);

    /// <summary>Takes the next block. Blocks shrink toward the end, so that the threads finish together.</summary>
    public bool TryTake(out int start, out int count)
    {
        cancellation.ThrowIfCancellationRequested();
        lock (gate)
        {
            int left = firstUnexplained is null ? detectionEvents.ShotCount - next : 0;
            int share = Threads == 1 ? IShotBlock.Capacity : left / (2 * Threads * SmallestBlock) * SmallestBlock;
            start = next;
            count = Math.Min(left, Math.Clamp(share, SmallestBlock, IShotBlock.Capacity));
            next += count;
            return count > 0;
        }
    }

    public void Add(DecodingStatistics block)
    {
        lock (gate)
            statistics += block;
    }

    /// <summary>
    /// Blocks go out in order and are always finished, so the first such shot is the same on any threads.
    /// </summary>
    public void NoteUnexplained(int shot)
    {
        lock (gate)
            firstUnexplained = allowUnexplained ? null : Math.Min(shot, firstUnexplained ?? shot);
    }

    public DecodingStatistics Finish() =>
        firstUnexplained is int shot ? throw new UnexplainedShotException(shot) : statistics;
}
