using System.Diagnostics;

namespace DemDecoding.Distances;

/// <summary>
/// Finds light undetectable logical errors among the columns of H and L. A graphlike sector is settled at once. In any
/// other, <see cref="LogicalWalk"/> lowers the upper bound and <see cref="Enumeration"/> raises the lower one, by turns
/// and with about equal work, until they meet.
/// </summary>
internal sealed class LogicalSearch(SparseBinaryMatrix checks, SparseBinaryMatrix observables, ulong seed)
{
    /// <summary>The sets that can be enumerated in about the time in which a walk eliminates one error.</summary>
    private const int StepsPerWork = 16;

    private readonly Progress[] sectors = [.. Sector.Of(checks, observables)
        .Select((sector, index) => new Progress(sector, Hash.Of((ulong)index, seed)))];

    /// <summary>No logical error is lighter, by what has been searched so far.</summary>
    public int LowerBound => sectors.Select(sector => sector.LowerBound).DefaultIfEmpty(int.MaxValue).Min();

    /// <summary>About how many errors have been handled so far, by building the sectors and by the walks.</summary>
    public long Work => checks.ColumnCount + sectors.Sum(sector => sector.Work);

    /// <summary>The lightest logical error found, and what is then known of the distance.</summary>
    /// <param name="options">Its limits hold only once there is some logical error to give.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <param name="proven">A lower bound that is known from elsewhere.</param>
    public DistanceBound Lightest(DistanceOptions options, CancellationToken cancellation, int proven = 1)
    {
        int[] lightest = [];
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var clock = Stopwatch.StartNew();
        foreach (int[] logical in LighterThan(Limit, options.MaxTries ?? long.MaxValue, stop.Token))
        {
            if ((lightest = logical).Length <= proven)
                break;
            if (options.TimeLimit is { } time)
                stop.CancelAfter(time > clock.Elapsed ? time - clock.Elapsed : TimeSpan.Zero);
        }

        cancellation.ThrowIfCancellationRequested();
        return new DistanceBound([.. lightest.Order()], Math.Max(LowerBound, proven));

        int Limit() => lightest is [] ? int.MaxValue : lightest.Length;
    }

    /// <summary>Logical errors of fewer columns than a limit, which may fall meanwhile. Some may come twice.</summary>
    /// <param name="limit">The search ends when no logical error can be lighter.</param>
    /// <param name="tries">The most walks in each sector.</param>
    /// <param name="stop">Ends the search quietly.</param>
    public IEnumerable<int[]> LighterThan(Func<int> limit, long tries, CancellationToken stop)
    {
        foreach (int[] logical in sectors.SelectMany(sector => sector.AmongEdges(limit, stop)))
            yield return logical;
        for (long done = 0; done < tries && LowerBound < limit() && !stop.IsCancellationRequested;)
        {
            long walks = Math.Min(done + 1, tries - done);
            foreach (int[] logical in sectors.SelectMany(sector => sector.Turn(limit, walks, stop)))
                yield return logical;
            done += walks;
        }
    }

    /// <summary>The search of one sector.</summary>
    private sealed class Progress(Sector sector, ulong seed)
    {
        private bool isSettled;

        private LogicalWalk Walk => field ??= new LogicalWalk(sector, seed);

        private Enumeration Enumeration => field ??= new Enumeration(sector);

        public int LowerBound { get; private set; } = 1;

        public long Work => Walk.Work;

        public IEnumerable<int[]> AmongEdges(Func<int> limit, CancellationToken stop)
        {
            var graph = new GraphCycles(sector);
            int shortest = int.MaxValue;
            foreach (int[] cycle in graph.ShorterThan(limit, stop))
            {
                shortest = Math.Min(shortest, cycle.Length);
                yield return InModel(cycle);
            }

            if (graph.IsWholeSector && !stop.IsCancellationRequested)
                (LowerBound, isSettled) = (Math.Min(shortest, limit()), true);
        }

        public IEnumerable<int[]> Turn(Func<int> limit, long walks, CancellationToken stop)
        {
            if (isSettled || LowerBound >= limit())
                yield break;
            long before = Walk.Work;
            for (long left = walks; left > 0 && LowerBound < limit() && Walk.Run(stop) is { } logical; left--)
            {
                if (logical.Length < limit())
                    yield return InModel(logical);
            }

            if (Walk.IsHopeless)
            {
                (LowerBound, isSettled) = (int.MaxValue, true);
                yield break;
            }

            foreach (int[] logical in Enumeration.Advance(limit, StepsPerWork * (Walk.Work - before), stop))
                yield return InModel(logical);
            LowerBound = Enumeration.Size;
        }

        private int[] InModel(int[] errors) => sector.IsLogical(errors)
            ? Array.ConvertAll(errors, error => sector.Columns[error])
            : throw new InvalidOperationException("The search for the distance gave a set that is no logical error.");
    }
}
