using System.Collections.Concurrent;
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
    private readonly List<PointRun> points;
    private readonly Rota rota;
    private long shots;
    private double samplingSeconds, decodingSeconds;

    private Sweep(List<PointRun> points)
    {
        this.points = points;
        rota = new Rota(points);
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

        // The workers' warnings are passed on by this thread.
        ConcurrentQueue<string> warnings = [];
        List<PointRun> runs = [];
        List<SweepPoint> planned = [];
        foreach (var point in Rota.Unloading(points))
        {
            cancellation.ThrowIfCancellationRequested();
            planned.Add(point);
            runs.Add(new PointRun(point, journal.Earlier, options with { Warn = warnings.Enqueue }, seed));
        }

        var sweep = new Sweep(runs);
        FitForecast.Check(planned, journal.Earlier.Rows, options);
        sweep.NoteRowsLeftBehind(journal.Earlier, path, options.Warn);
        int threads = options.Threads > 0 ? options.Threads : Environment.ProcessorCount;
        HashSet<string> reported = [];
        sweep.Supervise(journal, threads, Report, cancellation);
        return sweep.State();

        void Report(SweepState state)
        {
            foreach (string warning in warnings.Concat(state.Failures).Where(reported.Add))
                options.Warn(warning);
            report?.Invoke(state);
        }
    }

    /// <summary>Whoever resumes expects the old shots to count, and must hear if they do not.</summary>
    private void NoteRowsLeftBehind(TallyTable earlier, string path, Action<string> warn)
    {
        var continued = Decoders.Select(run => run.Total).ToLookup(Place);
        var left = (
            from old in earlier.Rows
            from row in continued[Place(old)]
            where Differs(old, row, Metadata.ObservablesKey)
                || !Differs(old, row, "k") && Differs(old, row, Metadata.SettingsKey)
            select (Old: old, New: row)).ToList();
        if (left is not [var (first, successor), ..])
            return;
        string maker = !Differs(first, successor, Metadata.SettingsKey) ? "an earlier way to record the observables"
            : first.Metadata.Version == successor.Metadata.Version ? "other settings"
            : first.Metadata.Version is { } version ? $"version {version}"
            : "another version";
        warn($"{path} has {left.Count} row(s) for these points that were made with {maker}, such as {first.Decoder} at "
            + $"{first.Metadata}. Predictions may differ, so new shots go in new rows, and fits keep the two apart.");

        // Up to 0.2.0 the number of observables was recorded as k.
        static (string, string) Place(Tally row) =>
            (row.Decoder, row.Metadata.Terms(key => key is not ("k" or Metadata.ObservablesKey)));

        static bool Differs(Tally old, Tally row, string key) => old.Metadata.Text(key) != row.Metadata.Text(key);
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

    private (PointRun Point, Func<CancellationToken, BlockResult> Work)? StartBlock()
    {
        lock (gate)
        {
            if (rota.Next() is not { } point)
                return null;
            var work = point.StartBlock();
            rota.Review(point);
            return (point, work);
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
            rota.Review(point);
            if (rota.NeedsTables(point))
                return;
        }

        point.Release();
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
