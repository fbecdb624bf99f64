using DemDecoding.Experiments.Sampling;
using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Sweeps;

/// <summary>
/// Runs points to their limits. Each worker samples a block and decodes it, so that one's sampling overlaps another's
/// decoding, while the calling thread appends what they have counted to the file.
/// </summary>
internal sealed class Sweep
{
    private static readonly TimeSpan SavePeriod = TimeSpan.FromSeconds(0.5);

    private readonly Lock gate = new();
    private readonly List<PointRun> points, open;
    private long shots;
    private double samplingSeconds, decodingSeconds;

    private Sweep(List<PointRun> points)
    {
        this.points = points;
        open = points.FindAll(point => point.HasBlocksLeft);
        var rows = Decoders.Select(decoder => decoder.Total);
        if (rows.GroupBy(row => row.StrongId).FirstOrDefault(equal => equal.Count() > 1) is { } twice)
            throw new InvalidInputException($"The point {twice.First().Metadata} is in the sweep twice.");
    }

    private IEnumerable<DecoderRun> Decoders => points.SelectMany(point => point.Decoders);

    /// <summary>Resumes from a file and appends to it. Whatever ends the sweep, the shots counted are saved.</summary>
    public static SweepState Run(
        IEnumerable<SweepPoint> points,
        string path,
        SweepOptions options,
        Action<SweepState>? report,
        CancellationToken cancellation)
    {
        using var journal = Journal.Open(path, options.Warn);
        ulong seed = options.Seed ?? ShotSequence.FreshSeed();
        List<PointRun> runs = [];
        foreach (var point in points)
        {
            cancellation.ThrowIfCancellationRequested();
            runs.Add(new PointRun(point, journal.Earlier, options, seed));
        }

        var sweep = new Sweep(runs);
        options.Inspect?.Invoke(journal.Earlier.Rows);
        sweep.NoteRowsLeftBehind(journal.Earlier, path, options.Warn);
        int threads = options.Threads > 0 ? options.Threads : Environment.ProcessorCount;
        HashSet<string> reported = [];
        sweep.Supervise(journal, threads, Report, cancellation);
        return sweep.State();

        void Report(SweepState state)
        {
            foreach (string failure in state.Failures.Where(reported.Add))
                options.Warn(failure);
            report?.Invoke(state);
        }
    }

    /// <summary>Whoever resumes expects the old shots to count, and must hear if they do not.</summary>
    private void NoteRowsLeftBehind(TallyTable earlier, string path, Action<string> warn)
    {
        var continued = Decoders.Select(run => run.Total).ToLookup(row => (row.Decoder, $"{row.Metadata}"));
        var left = (
            from old in earlier.Rows
            from row in continued[(old.Decoder, $"{old.Metadata}")]
            where row.Metadata.Text(Metadata.SettingsKey) != old.Metadata.Text(Metadata.SettingsKey)
            select (Old: old, New: row)).ToList();
        if (left is not [var (first, successor), ..])
            return;
        string maker = first.Metadata.Version == successor.Metadata.Version ? "other settings"
            : first.Metadata.Version is { } version ? $"version {version}"
            : "another version";
        warn($"{path} has {left.Count} row(s) for these points that were made with {maker}, such as {first.Decoder} at "
            + $"{first.Metadata}. Predictions may differ, so new shots go in new rows, and fits keep the two apart.");
    }

    private void Supervise(Journal journal, int threads, Action<SweepState> report, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var workers = Task.WhenAll(Enumerable.Range(0, threads).Select(_ => Task.Factory.StartNew(
            () => Work(stop), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)));
        try
        {
            for (bool ended = false; !ended;)
            {
                ended = Task.WaitAny([workers], SavePeriod) == 0;
                journal.Append(TakeUnsaved());
                report(State());
            }
        }
        finally
        {
            stop.Cancel();
            Task.WaitAny([workers], CancellationToken.None);
        }

        workers.GetAwaiter().GetResult();
        if (!points.TrueForAll(point => point.IsDone))
            cancellation.ThrowIfCancellationRequested();
    }

    private void Work(CancellationTokenSource stop)
    {
        try
        {
            while (!stop.IsCancellationRequested && StartBlock() is var (point, work))
                Finish(point, work(stop.Token));
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // The unfinished block is not counted, so a later run takes it up.
        }
        catch
        {
            stop.Cancel();
            throw;
        }
    }

    /// <summary>The point with the fewest shots goes next, so that a sweep stopped early leaves whole curves.</summary>
    private (PointRun Point, Func<CancellationToken, BlockResult> Work)? StartBlock()
    {
        lock (gate)
        {
            open.RemoveAll(point => !point.HasBlocksLeft);
            return open.MinBy(point => point.BlocksStarted) is { } last ? (last, last.StartBlock()) : null;
        }
    }

    private void Finish(PointRun point, BlockResult block)
    {
        lock (gate)
        {
            point.Finish(block);
            shots += block.Shots;
            samplingSeconds += block.SamplingSeconds;
            decodingSeconds += block.DecodingSeconds;
        }
    }

    private List<Tally> TakeUnsaved()
    {
        lock (gate)
            return [.. Decoders.Select(decoder => decoder.TakeUnsaved()).Where(row => row.Shots > 0)];
    }

    private SweepState State()
    {
        lock (gate)
        {
            return new SweepState(
                points.ConvertAll(point => point.State),
                shots,
                samplingSeconds,
                decodingSeconds,
                [.. Decoders.Select(decoder => decoder.Failure).OfType<string>()]);
        }
    }
}
