using System.Diagnostics;

namespace DemDecoding.Experiments.Sampling;

/// <summary>How one decoder did on a block of shots.</summary>
/// <param name="Wrong">For each shot, whether any observable was predicted wrongly.</param>
/// <param name="Seconds">The time spent decoding.</param>
internal sealed record Score(bool[] Wrong, double Seconds)
{
    private static readonly SemaphoreSlim ExclusiveTurn = new(1);

    public int Shots => Wrong.Length;

    public int Errors => Wrong.AsSpan().Count(true);

    /// <summary>
    /// Runs each decoder on its shots. While another thread has the turn for exclusive decoders, this one gets on
    /// with the others.
    /// </summary>
    public static Score[] Take(
        IReadOnlyList<IBatchDecoder> decoders, Func<int, ShotBlock> shotsOf, CancellationToken cancellation)
    {
        var scores = new Score[decoders.Count];
        var exclusive = new Queue<int>(Enumerable.Range(0, scores.Length).Where(index => decoders[index].IsExclusive));
        var others = new Queue<int>(Enumerable.Range(0, scores.Length).Except(exclusive));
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

        void Run(int index) => scores[index] = Take(decoders[index], shotsOf(index), cancellation);
    }

    private static Score Take(IBatchDecoder decoder, ShotBlock shots, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (shots.Count == 0)
            return new Score([], 0);

        var predictions = new ShotBatch(shots.Count, shots.Observables.BitsPerShot);
        long started = Stopwatch.GetTimestamp();
        try
        {
            decoder.Decode(shots.DetectionEvents, predictions, cancellation);
        }
        catch (UnexplainedShotException error)
        {
            throw new UnexplainedShotException(shots.Start + error.Shot);
        }

        double seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;

        // A decoder that returned early on being cancelled must not be charged with the shots that it skipped.
        cancellation.ThrowIfCancellationRequested();
        var wrong = new bool[shots.Count];
        for (int shot = 0; shot < wrong.Length; shot++)
            wrong[shot] = !predictions[shot].SequenceEqual(shots.Observables[shot]);
        return new Score(wrong, seconds);
    }
}
