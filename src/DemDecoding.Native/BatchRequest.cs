using System.Runtime.InteropServices;

namespace DemDecoding.Native;

/// <summary>
/// The arrays of a batch of any length, laid out as <see cref="BatchDetails"/> has them. Those that are not wanted are
/// null. Bits are packed.
/// </summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly unsafe struct BatchRequest
{
    private readonly long shots, threads, priorCount;
    private readonly byte* events, predictions;
    private readonly double* priors;
    private readonly int* priorMechanisms;
    private readonly double* gaps, observableGaps, weights;
    private readonly byte* corrections;
    private readonly double* posteriors;

    public static int[]? Mechanisms(int* mechanisms, long count) =>
        mechanisms is null ? null : new ReadOnlySpan<int>(mechanisms, (int)count).ToArray();

    public static Memory<T> Rows<T>(T* table, long start, int count, int width)
        where T : unmanaged =>
        table is null ? default : new ForeignMemory<T>(table + start * width, count * width).Memory;

    /// <summary>Decodes in parts, each short enough for its arrays to be indexed.</summary>
    public void Decode(Decoder decoder, CancellationToken cancellation)
    {
        var model = decoder.Model;
        long widest = Math.Max(Math.Max(model.ErrorCount, priorCount), model.DetectorCount + model.ObservableCount);
        int most = (int)(Array.MaxLength / (1 + widest));
        int[]? mechanisms = Mechanisms(priorMechanisms, priorCount);
        for (long start = 0; start < shots; start += most)
        {
            int count = (int)Math.Min(most, shots - start);
            var details = new BatchDetails
            {
                FirstShot = start,
                Priors = Rows(priors, start, count, (int)priorCount),
                PriorMechanisms = mechanisms,
                Gaps = Rows(gaps, start, count, 1),
                ObservableGaps = Rows(observableGaps, start, count, model.ObservableCount),
                Weights = Rows(weights, start, count, 1),
                Corrections = corrections is null ? null : Bits(corrections, start, count, model.ErrorCount),
                Posteriors = Rows(posteriors, start, count, model.ErrorCount),
            };
            decoder.DecodeBatchDetailed(
                Bits(events, start, count, model.DetectorCount),
                Bits(predictions, start, count, model.ObservableCount),
                details,
                (int)threads,
                cancellation);
        }
    }

    private static ShotBatch Bits(byte* table, long start, int count, int bitsPerShot) =>
        new(Rows(table, start, count, ShotBatch.BytesFor(bitsPerShot)), count, bitsPerShot);
}
