using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;
using DemDecoding.Experiments.Sampling;
using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Comparisons;

/// <summary>Decoders side by side on the very same shots.</summary>
internal sealed class Comparison
{
    private const int WarmUpShots = 32;

    private readonly Lock gate = new();
    private readonly Tally[] totals;

    /// <summary>The shots on which the decoder of the row was wrong, and that of the column right.</summary>
    private readonly long[,] onlyWrong;

    private Comparison(SweepPoint point)
    {
        totals = [.. point.Decoders.Select(decoder => Tally.Empty(point, decoder))];
        onlyWrong = new long[totals.Length, totals.Length];
    }

    public IReadOnlyList<Tally> Totals => totals;

    public IEnumerable<Disagreement> Pairs =>
        from first in Enumerable.Range(0, totals.Length)
        from second in Enumerable.Range(first + 1, totals.Length - first - 1)
        select new Disagreement(
            totals[first].Decoder, totals[second].Decoder, onlyWrong[first, second], onlyWrong[second, first]);

    public static Comparison Run(
        SweepPoint point, IEnumerable<ShotBlock> blocks, int threads, CancellationToken cancellation)
    {
        var comparison = new Comparison(point);
        foreach (var decoder in point.Decoders)
            decoder.Prepare();
        try
        {
            Parallel.ForEach(
                Partitioner.Create(blocks, EnumerablePartitionerOptions.NoBuffering),
                new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation },
                block =>
                {
                    // A decoder's first call loads and compiles code, which is no part of its time a shot.
                    if (block.Start == 0)
                        Score.Take(point.Decoders, _ => block.Between(0, WarmUpShots), cancellation);
                    comparison.Add(Score.Take(point.Decoders, _ => block, cancellation));
                });
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }

        return comparison;
    }

    private void Add(Score[] scores)
    {
        lock (gate)
        {
            foreach (var (row, score) in scores.Index())
            {
                totals[row] += totals[row] with { Shots = score.Shots, Errors = score.Errors, Seconds = score.Seconds };
                for (int shot = 0; shot < score.Shots; shot++)
                {
                    for (int column = 0; score.Wrong[shot] && column < scores.Length; column++)
                        onlyWrong[row, column] += scores[column].Wrong[shot] ? 0 : 1;
                }
            }
        }
    }
}
