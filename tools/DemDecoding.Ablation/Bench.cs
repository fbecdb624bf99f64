using System.Diagnostics;

namespace DemDecoding.Ablation;

/// <summary>
/// Sampled shots, and those of them on which a decoder may go wrong: the close calls, by accurate's gaps. Scoring those
/// against accurate's probabilities has far less noise than counting mistakes.
/// </summary>
internal sealed class Bench
{
    private const double CloseGap = 8;
    private const int Turns = 10;

    private readonly DetectorErrorModel model;
    private readonly Decoder peer;
    private readonly ShotBatch events, close, likeliest, truth;
    private readonly double[] risks;

    public Bench(DetectorErrorModel model, DecoderOptions preset, int shots, ulong seed)
    {
        (this.model, peer, events) = (model, new Decoder(model, preset), new ShotBatch(shots, model.DetectorCount));
        ShotBatch flips = new(shots, model.ObservableCount), predictions = new(shots, model.ObservableCount);
        var gaps = new double[shots];
        new ModelSampler(model, seed).Sample(events, flips);
        new Decoder(model, DecoderOptions.Accurate).DecodeBatch(events, predictions, gaps);
        int[] chosen = [.. Enumerable.Range(0, shots).Where(shot => gaps[shot] < CloseGap)];
        (close, likeliest, truth) = (Rows(events, chosen), Rows(predictions, chosen), Rows(flips, chosen));
        risks = [.. chosen.Select(shot => 1 / (1 + Math.Exp(gaps[shot])))];
    }

    public int CloseCalls => risks.Length;

    /// <summary>
    /// The mistakes to expect on the close calls, taking any other class for the second likeliest; the log loss of the
    /// gaps there; and the time over the preset's, which takes turns with it on ordinary shots.
    /// </summary>
    public (double Due, double Loss, double Time) Measure(DecoderOptions options)
    {
        var (decoder, predictions) = (new Decoder(model, options), new ShotBatch(CloseCalls, model.ObservableCount));
        var gaps = new double[CloseCalls];
        decoder.DecodeBatch(close, predictions, gaps);
        (double due, double loss, double ours, double theirs) = (0, 0, 0, 0);
        for (int shot = 0; shot < CloseCalls; shot++)
        {
            double gap = Math.Min(gaps[shot], 2 * CloseGap);
            due += predictions[shot].SequenceEqual(likeliest[shot]) ? risks[shot] : 1 - risks[shot];
            loss += Math.Log(1 + Math.Exp(predictions[shot].SequenceEqual(truth[shot]) ? -gap : gap));
        }

        for (int turn = 0, count = Math.Max(events.ShotCount / (Turns * Turns), 1); turn < Turns; turn++)
        {
            var slice = events.Slice(turn * count, count);
            (ours, theirs) = (ours + Seconds(decoder, slice), theirs + Seconds(peer, slice));
        }

        return (due, loss, ours / theirs);
    }

    private static ShotBatch Rows(ShotBatch all, int[] shots)
    {
        var rows = new ShotBatch(shots.Length, all.BitsPerShot);
        for (int row = 0; row < shots.Length; row++)
            all[shots[row]].CopyTo(rows[row]);
        return rows;
    }

    private double Seconds(Decoder decoder, ShotBatch shots)
    {
        long start = Stopwatch.GetTimestamp();
        decoder.DecodeBatch(shots, new ShotBatch(shots.ShotCount, model.ObservableCount), threads: 1);
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }
}
