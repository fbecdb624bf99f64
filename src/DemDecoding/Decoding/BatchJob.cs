namespace DemDecoding.Decoding;

/// <summary>One batch, handed out to threads a block at a time, and the sum of what they report.</summary>
internal sealed class BatchJob(Batch batch, int threads, int smallestBlock, int largestBlock)
{
    private readonly Lock gate = new();
    private DecodingStatistics statistics;
    private int next;
    private int? firstUnexplained;

    public int Threads { get; } =
        Math.Clamp(batch.Events.ShotCount / smallestBlock, 1, threads == 0 ? Environment.ProcessorCount : threads);

    /// <summary>Takes the next block. Blocks shrink toward the end, so that the threads finish together.</summary>
    public bool TryTake(out int start, out int count)
    {
        lock (gate)
        {
            int left = firstUnexplained is null ? batch.Events.ShotCount - next : 0;
            int share = Threads == 1 ? largestBlock : left / (2 * Threads * smallestBlock) * smallestBlock;
            start = next;
            count = Math.Min(left, Math.Clamp(share, smallestBlock, largestBlock));
            next += count;
            return count > 0;
        }
    }

    /// <remarks>
    /// Blocks go out in order and are always finished, so the first unexplained shot is the same on any threads.
    /// </remarks>
    public void Add(BlockOutcome block)
    {
        lock (gate)
        {
            statistics += block.Statistics;
            if (block.FirstUnexplained is int shot && !batch.AllowsUnexplained)
                firstUnexplained = Math.Min(shot, firstUnexplained ?? shot);
        }
    }

    public DecodingStatistics Finish()
    {
        batch.RequireExplained(firstUnexplained);
        return statistics;
    }
}
