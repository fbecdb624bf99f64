namespace DemDecoding.Experiments.Sampling;

/// <summary>A point's decoders, prepared, and the order in which they get a block. Threads may share it.</summary>
internal sealed class Lineup
{
    private static readonly SemaphoreSlim ExclusiveTurn = new(1);

    private readonly Scorer[] scorers;
    private int blocks;

    public Lineup(SweepPoint point, Action<string> warn, bool timesEachShot = false)
    {
        scorers = [.. point.Decoders.Select(decoder => new Scorer(point, decoder, timesEachShot))];
        Array.ForEach(scorers, scorer => scorer.Prepare());
        foreach (string warning in scorers.SelectMany(scorer => scorer.Warnings).Concat(point.Warnings).Distinct())
            warn($"{point.Name}: {warning}");
    }

    /// <summary>
    /// Runs each decoder on its shots. They take turns to go first, since the first finds the caches cold. While
    /// another thread has the turn for exclusive decoders, this one gets on with the others.
    /// </summary>
    public Score[] Take(Func<int, ShotBlock> shotsOf, CancellationToken cancellation)
    {
        var scores = new Score[scorers.Length];
        uint first = (uint)Interlocked.Increment(ref blocks);
        Queue<int> exclusive = [], others = [];
        for (int place = 0; place < scorers.Length; place++)
        {
            int index = (int)((first + place) % scorers.Length);
            (scorers[index].IsExclusive ? exclusive : others).Enqueue(index);
        }

        while (exclusive.Count + others.Count > 0)
        {
            if (exclusive.Count == 0 || !ExclusiveTurn.Wait(others.Count > 0 ? 0 : Timeout.Infinite, cancellation))
            {
                Run(others.Dequeue());
                continue;
            }

            try
            {
                Run(exclusive.Dequeue());
            }
            finally
            {
                ExclusiveTurn.Release();
            }
        }

        return scores;

        void Run(int index) => scores[index] = scorers[index].Take(shotsOf(index), cancellation);
    }
}
