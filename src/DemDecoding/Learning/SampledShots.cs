using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DemDecoding.Learning;

/// <summary>
/// The expectation step. Each shot is kept as a correction, which every count first moves further with a
/// <see cref="CorrectionSampler"/>.
/// </summary>
internal sealed class SampledShots(int threads, CancellationToken cancellation)
{
    /// <summary>
    /// A count takes each shot's errors after each of several sweeps. The more often errors have likely equivalents,
    /// the further a chain must go from the decoder's correction, so it gets a sweep for each percent of those.
    /// </summary>
    private const int LeastSweeps = 2, MostSweeps = 8;

    /// <summary>The bound on the memory of the corrections, and what one takes besides its errors.</summary>
    private const int MostBytes = 1 << 27, BytesPerShot = 48;

    /// <summary>A shot's number of moves is fixed: one that followed its chain would favour some corrections.</summary>
    private readonly List<(int[] Errors, long MovesPerSweep)> corrections = [];
    private long bytes;
    private ulong countsMade;

    /// <summary>Those that were added, with or without errors.</summary>
    public long Shots { get; private set; }

    public bool IsFull => bytes >= MostBytes;

    public void Add(ReadOnlySpan<int> correction)
    {
        Shots++;
        if (correction.IsEmpty)
            return;
        corrections.Add(([.. correction], CorrectionSampler.MovesPerSweep(correction.Length)));
        bytes += BytesPerShot + sizeof(int) * correction.Length;
    }

    public ExpectedCounts Count(ErrorOdds odds)
    {
        var (totals, seed) = (new long[odds.Priors.Length], Hash.Of(countsMade++));
        int sweeps = Math.Clamp((int)Math.Ceiling(100 * odds.Ambiguity), LeastSweeps, MostSweeps);
        var options = new ParallelOptions
        {
            MaxDegreeOfParallelism = threads > 0 ? threads : Environment.ProcessorCount,
            CancellationToken = cancellation,
        };

        // Each shot has its own seed and the counts are whole, so the threads make no difference.
        Parallel.For(
            0,
            corrections.Count,
            options,
            () => new Worker(new CorrectionSampler(odds), new long[totals.Length]),
            (shot, _, worker) => Visit(shot, sweeps, Hash.Of((ulong)shot, seed), worker),
            worker =>
            {
                for (int column = 0; column < totals.Length; column++)
                    Interlocked.Add(ref totals[column], worker.Counts[column]);
            });
        return new ExpectedCounts(odds.Priors, Array.ConvertAll(totals, total => (double)total / sweeps), Shots);
    }

    [MethodImpl(Kernel.Options)]
    private Worker Visit(int shot, int sweeps, ulong seed, Worker worker)
    {
        ref var kept = ref CollectionsMarshal.AsSpan(corrections)[shot];
        worker.Sampler.Start(kept.Errors, seed);
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            worker.Sampler.Run(kept.MovesPerSweep);
            foreach (int column in worker.Sampler.Errors)
                worker.Counts[column]++;
        }

        if (kept.Errors.Length != worker.Sampler.Errors.Length)
            kept.Errors = new int[worker.Sampler.Errors.Length];
        worker.Sampler.Errors.CopyTo(kept.Errors);
        return worker;
    }

    private sealed record Worker(CorrectionSampler Sampler, long[] Counts);
}
