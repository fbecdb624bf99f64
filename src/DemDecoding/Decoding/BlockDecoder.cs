using System.Runtime.CompilerServices;
using DemDecoding.Windows;

namespace DemDecoding.Decoding;

/// <summary>
/// Takes a block of shots through each window in turn. What a window commits goes into the answers, and is taken out
/// of the detection events that later windows see. It belongs to one thread.
/// </summary>
internal sealed class BlockDecoder(WindowPlan plan)
{
    private readonly Dictionary<PipelineSource, ShotBlock> blocks = [];
    private DecodingStage[] stages = [];
    private byte[] copy = [];

    /// <summary>Room for a shot that comes alone, so that decoding it allocates nothing.</summary>
    public Batch? Lone { get; set; }

    [MethodImpl(Kernel.Options)]
    public BlockOutcome Decode(Batch batch, int start, int count, CancellationToken cancellation)
    {
        var details = batch.Details;
        batch.Predictions.Rows(start, count).Clear();
        details.Corrections?.Rows(start, count).Clear();
        batch.Rows(details.Weights, start, count).Clear();
        Scratch.Reserve(ref stages, count);
        stages.AsSpan(0, count).Clear();

        var statistics = new DecodingStatistics { Shots = count, LaterWindows = (plan.Windows.Length - 1L) * count };
        var events = InRoundOrder(batch.Events, start, count);
        foreach (ref readonly var window in plan.Windows.AsSpan())
            statistics += DecodeWindow(window, batch, start, count, events, cancellation);

        int? firstUnexplained = null;
        for (int shot = 0; shot < count; shot++)
        {
            if (stages[shot] != DecodingStage.Unexplained)
                continue;
            statistics.Unexplained++;
            firstUnexplained ??= start + shot;
            batch.Rows(details.Gaps, start + shot).Clear();
            batch.Rows(details.ObservableGaps, start + shot).Clear();
        }

        if (!details.Stages.IsEmpty)
            stages.AsSpan(0, count).CopyTo(details.Stages.Span[start..]);
        return new BlockOutcome(statistics, firstUnexplained);
    }

    /// <summary>Takes a lone shot, whose rounds are in order and may be changed, through its next window.</summary>
    public bool TryDecodeWindow(in Window window, Batch shot, CancellationToken cancellation)
    {
        Scratch.Reserve(ref stages, 1);
        stages[0] = default;
        DecodeWindow(window, shot, 0, 1, shot.Events[0], cancellation);
        return stages[0] != DecodingStage.Unexplained;
    }

    /// <summary>Adds the committed part of a correction to a prediction, and takes it out of the events.</summary>
    [MethodImpl(Kernel.Options)]
    private static void Commit(
        in Window window, ShotBlock block, int shot, Span<byte> prediction, Span<byte> events)
    {
        var (section, problem) = (window.Section, block.Problem);
        Flip(section.CommittedLikelyObservables, 0, prediction);
        if (!section.IsLast)
            Flip(section.CommittedLikelyDetectors, window.Start, events);
        foreach (int mechanism in block.Crossed(shot))
            Apply(window, problem.Model.Checks, problem.Model.Observables, mechanism, prediction, events);
        foreach (int column in block.Chosen(shot))
            Apply(window, problem.Checks, problem.Observables, column, prediction, events);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Apply(
        in Window window,
        SparseBinaryMatrix checks,
        SparseBinaryMatrix observables,
        int column,
        Span<byte> prediction,
        Span<byte> events)
    {
        if (!window.Section.IsLast)
        {
            if (!window.Section.Commits(checks.Column(column)))
                return;
            Flip(checks.Column(column), window.Start, events);
        }

        Flip(observables.Column(column), 0, prediction);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Flip(ReadOnlySpan<int> indices, int offset, Span<byte> bits)
    {
        foreach (int index in indices)
            PackedBits.Flip(bits, offset + index);
    }

    private static void ReportErrors(in Window window, ShotBlock block, int shot, Batch batch, int row)
    {
        var details = batch.Details;
        block.Priors.Load(row);
        var report = new ErrorReport(window, block.Problem, block.Priors);
        if (!details.Weights.IsEmpty)
            details.Weights.Span[row] += report.Weight(block.Chosen(shot));
        if (details.Corrections is { } corrections)
            report.FlipErrors(block.Chosen(shot), corrections[row]);
        if (!details.Posteriors.IsEmpty)
            report.WritePosteriors(block.Posteriors(shot), batch.Rows(details.Posteriors, row));
    }

    [MethodImpl(Kernel.Options)]
    private DecodingStatistics DecodeWindow(
        in Window window, Batch batch, int start, int count, Span<byte> events, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var source = batch.Priors is null ? window.Section.Plain : window.Section.Reweighable;
        if (!blocks.TryGetValue(source, out var block))
            blocks[source] = block = new ShotBlock(source);
        block.Decode(window, batch, start, count, events, cancellation);

        int eventBytes = batch.Events.BytesPerShot, predictionBytes = batch.Predictions.BytesPerShot;
        var predictions = batch.Predictions.Rows(start, count);
        var gaps = batch.Rows(batch.Details.Gaps, start, count);
        bool wantsErrors = batch.WantsErrors;
        for (int shot = 0; shot < count; shot++)
        {
            var prediction = predictions.Slice(shot * predictionBytes, predictionBytes);
            Commit(window, block, shot, prediction, events.Slice(shot * eventBytes, eventBytes));
            if (stages[shot] != DecodingStage.Unexplained && block.Stage(shot) is var stage)
                stages[shot] = stage == DecodingStage.Unexplained || stage > stages[shot] ? stage : stages[shot];
            if (!gaps.IsEmpty)
                gaps[shot] = block.Gap(shot);
            if (wantsErrors)
                ReportErrors(window, block, shot, batch, start + shot);
        }

        block.Release();
        return block.Statistics;
    }

    /// <summary>The caller's own events if one window reads them as they are, or else a copy to work on.</summary>
    private Span<byte> InRoundOrder(ShotBatch events, int start, int count)
    {
        var given = events.Rows(start, count);
        if (plan.InOrder && plan.Windows.Length == 1)
            return given;

        Scratch.Reserve(ref copy, given.Length);
        if (plan.InOrder)
            given.CopyTo(copy);
        for (int shot = 0; !plan.InOrder && shot < count; shot++)
            plan.Rounds!.Arrange(events[start + shot], copy.AsSpan(shot * events.BytesPerShot, events.BytesPerShot));
        return copy.AsSpan(0, given.Length);
    }
}

/// <summary>What became of a block, and the first shot of its batch, if any, that the model cannot explain.</summary>
internal readonly record struct BlockOutcome(DecodingStatistics Statistics, int? FirstUnexplained);
