using DemDecoding.Decoding;
using DemDecoding.Windows;

namespace DemDecoding;

/// <summary>
/// Decodes one shot while its rounds arrive, each window as soon as it is complete. It ends with the model's last
/// round, and with the prediction that <see cref="Decoder"/> makes for the whole shot. It belongs to one thread.
/// </summary>
public sealed class StreamDecoder
{
    private readonly BatchDecoder decoder;
    private readonly RoundTable rounds;
    private readonly Batch shot;
    private readonly bool[] observables;
    private readonly int commit;
    private int nextWindow;
    private bool failed;
    private byte[] earlier = [];

    internal StreamDecoder(BatchDecoder decoder, DetectorErrorModel model, DecoderOptions options)
    {
        (this.decoder, rounds, commit) = (decoder, decoder.Plan.Rounds!, options.Windows!.Commit);
        shot = Batch.OfOne(model, options);
        observables = new bool[model.ObservableCount];
        DecodeCompleteWindows(default);
    }

    /// <summary>The rounds in a shot.</summary>
    public int RoundCount => rounds.Count;

    /// <summary>The rounds taken so far.</summary>
    public int RoundsTaken { get; private set; }

    /// <summary>The first rounds, whose errors are settled.</summary>
    public int RoundsCommitted => IsFinished ? RoundCount : nextWindow * commit;

    /// <summary>Whether the last round has been decoded, so that <see cref="Observables"/> is the prediction.</summary>
    public bool IsFinished => nextWindow == decoder.Plan.Windows.Length;

    /// <summary>For each observable, whether the errors committed so far flip it.</summary>
    public ReadOnlySpan<bool> Observables => observables;

    /// <summary>The detectors of a round, counting from 0, in the order in which they are pushed.</summary>
    public int[] DetectorsOf(int round)
    {
        Arguments.Checked(round, round >= 0 && round < RoundCount, nameof(round), $"from 0 to {RoundCount - 1}");
        var runs = rounds.Runs(round, round + 1).ToArray();
        return [.. runs.SelectMany(run => Enumerable.Range(run.Detector, run.Length))];
    }

    /// <summary>Takes the detection events of the next round, or of the next few.</summary>
    /// <exception cref="ArgumentException">They do not end with a round. The stream is as it was.</exception>
    /// <exception cref="UnexplainedShotException">The model cannot give these detection events.</exception>
    /// <exception cref="OperationCanceledException">The call was cancelled. The stream is as it was.</exception>
    /// <exception cref="InvalidOperationException">An earlier call was unexplained.</exception>
    public void Push(ReadOnlySpan<bool> detectionEvents, CancellationToken cancellation = default)
    {
        if (failed)
            throw new InvalidOperationException("An earlier call left this stream unfinished. Open another.");
        var (taken, window, end) = (RoundsTaken, nextWindow, RoundAfter(detectionEvents.Length));
        if (IsFinished)
            return;

        // Decoding changes only the events of the windows that are open, and the prediction.
        Span<byte> events = shot.Events[0], prediction = shot.Predictions[0];
        var open = events[(decoder.Plan.Windows[window].Start / 8)..ShotBatch.BytesFor(rounds.Start(end))];
        Scratch.Reserve(ref earlier, open.Length);
        open.CopyTo(earlier);
        for (int index = 0, start = rounds.Start(taken); index < detectionEvents.Length; index++)
        {
            if (detectionEvents[index])
                PackedBits.Flip(events, start + index);
        }

        try
        {
            RoundsTaken = end;
            DecodeCompleteWindows(cancellation);
        }
        catch (OperationCanceledException)
        {
            earlier.AsSpan(0, open.Length).CopyTo(open);
            PackedBits.Pack(observables, prediction);
            (RoundsTaken, nextWindow, failed) = (taken, window, false);
            throw;
        }
    }

    private int RoundAfter(int eventCount)
    {
        int round = RoundsTaken;
        long end = (long)rounds.Start(round) + eventCount;
        while (round < RoundCount && rounds.Start(round) < end)
            round++;
        if (rounds.Start(round) == end)
            return round;
        throw new ArgumentException(RoundsTaken == RoundCount
            ? $"The stream is finished: it has taken all {RoundCount} rounds."
            : $"{eventCount} detection events do not end with a round. Round {RoundsTaken} (counting from 0) is next, "
                + $"and has {DetectorsOf(RoundsTaken).Length} detectors.");
    }

    private void DecodeCompleteWindows(CancellationToken cancellation)
    {
        failed = true;
        for (; !IsFinished; nextWindow++)
        {
            var window = decoder.Plan.Windows[nextWindow];
            if (window.Start + window.Section.DetectorCount > rounds.Start(RoundsTaken))
                break;
            cancellation.ThrowIfCancellationRequested();
            decoder.DecodeWindow(window, shot, cancellation);
        }

        PackedBits.Unpack(shot.Predictions[0], observables);
        failed = false;
    }
}
