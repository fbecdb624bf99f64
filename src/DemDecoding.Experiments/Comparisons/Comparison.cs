using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using DemDecoding.Experiments.Sampling;
using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Comparisons;

/// <summary>Decoders side by side on the very same shots. One that fails drops out of the results.</summary>
internal sealed class Comparison
{
    private const int FirstWarmUpShots = 16;
    private const double WarmUpSeconds = 0.2;

    private readonly Lock gate = new();
    private readonly Lineup lineup;
    private readonly Tally[] totals;
    private readonly List<double>[] latencies;
    private readonly string?[] failures;

    /// <summary>The shots on which the decoder of the row was wrong, and that of the column right.</summary>
    private readonly long[,] onlyWrong;

    private bool heardNoise;

    private Comparison(SweepPoint point, Action<string> warn)
    {
        (Point, lineup) = (point, new Lineup(point, warn, point.MeasuresLatency));
        totals = [.. point.Decoders.Select(decoder => Tally.Empty(point, decoder))];
        latencies = Array.ConvertAll(totals, _ => new List<double>());
        failures = new string?[totals.Length];
        onlyWrong = new long[totals.Length, totals.Length];
    }

    public SweepPoint Point { get; }

    public IReadOnlyList<Tally> Totals => [.. Finishers.Select(index => totals[index])];

    public IEnumerable<Disagreement> Pairs =>
        from first in Finishers
        from second in Finishers
        where first < second
        select new Disagreement(
            totals[first].Decoder, totals[second].Decoder, onlyWrong[first, second], onlyWrong[second, first]);

    /// <summary>By decoder, if shots were timed one at a time.</summary>
    public Dictionary<string, Latency> Latencies => Finishers.Where(index => latencies[index].Count > 0)
        .ToDictionary(index => totals[index].Decoder, index => Latency.Of(latencies[index]));

    private IEnumerable<int> Finishers => Enumerable.Range(0, totals.Length).Where(index => failures[index] is null);

    public static Comparison Run(
        SweepPoint point,
        IEnumerable<ShotBlock> blocks,
        int threads,
        Action<string> warn,
        CancellationToken cancellation)
    {
        var comparison = new Comparison(point, warn);

        // The other threads wait for their first block until this is done.
        var warmed = blocks.Select(block => block.Start == 0 ? comparison.WarmUp(block, cancellation) : block)
            .TakeWhile(_ => comparison.Finishers.Any());
        try
        {
            Parallel.ForEach(
                Partitioner.Create(warmed, EnumerablePartitionerOptions.NoBuffering),
                new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation },
                block => comparison.Add(block, comparison.lineup.Take(_ => block, cancellation)));
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }

        if (!comparison.heardNoise && comparison.Totals is [{ Shots: > 0 }, ..])
            warn(ShotBlock.Silence(point));
        return comparison;
    }

    /// <exception cref="DecoderFailedException">Some decoder failed; the message has each one's cause.</exception>
    public void RequireNoFailure()
    {
        if (failures.OfType<string>().ToList() is [_, ..] causes)
            throw new DecoderFailedException(string.Join('\n', causes));
    }

    /// <summary>A decoder's first calls load code and grow its memory, which is no part of its time a shot.</summary>
    private ShotBlock WarmUp(ShotBlock block, CancellationToken cancellation)
    {
        double seconds = 0;
        for (int shots = FirstWarmUpShots; shots <= ShotSequence.BlockSize && seconds < WarmUpSeconds; shots *= 2)
            seconds += lineup.Take(_ => block.Between(0, shots), cancellation).Sum(score => score.Seconds);
        return block;
    }

    private void Add(ShotBlock block, Score[] scores)
    {
        lock (gate)
        {
            heardNoise = heardNoise || !block.IsSilent;
            foreach (var (row, score) in scores.Index())
            {
                failures[row] ??= score.Failure;
                totals[row] += score.Like(totals[row]);
                latencies[row].AddRange(score.Latencies.Span);
                for (int shot = 0; shot < score.Shots; shot++)
                {
                    if (score.Outcomes[shot] != Outcome.Wrong)
                        continue;
                    foreach (var (column, other) in scores.Index())
                        onlyWrong[row, column] += other.IsRightAt(shot) ? 1 : 0;
                }
            }
        }
    }
}
