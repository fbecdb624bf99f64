using System.Runtime.InteropServices;

namespace DemDecoding.Native;

/// <summary>Decodes shots. A cancellation is a handle from <see cref="NewCancellation"/>, or zero for none.</summary>
internal static unsafe class DecodingExports
{
    [UnmanagedCallersOnly(EntryPoint = "demdec_vector_bits")]
    public static int VectorBits() => Decoder.VectorBits;

    [UnmanagedCallersOnly(EntryPoint = "demdec_new_cancellation")]
    public static Status NewCancellation(nint* cancellation) =>
        Boundary.Guard(() => *cancellation = Boundary.NewHandle(new CancellationTokenSource()));

    /// <summary>Stops the calls that were given this cancellation, from any thread.</summary>
    [UnmanagedCallersOnly(EntryPoint = "demdec_cancel")]
    public static Status Cancel(nint cancellation) =>
        Boundary.Guard(() => Boundary.Target<CancellationTokenSource>(cancellation).Cancel());

    /// <summary>Decodes any number of bit-packed shots. <paramref name="gaps"/> may be null.</summary>
    [UnmanagedCallersOnly(EntryPoint = "demdec_decode_batch")]
    public static Status DecodeBatch(
        nint handle, long shots, byte* events, byte* predictions, double* gaps, int threads, nint cancellation) =>
        Boundary.Guard(() =>
        {
            var decoder = Boundary.Target<Decoder>(handle);
            int detectors = decoder.Model.DetectorCount, observables = decoder.Model.ObservableCount;
            int mostInBatch = Array.MaxLength / (1 + ShotBatch.BytesFor(Math.Max(detectors, observables)));
            for (long start = 0; start < shots; start += mostInBatch)
            {
                int count = (int)Math.Min(mostInBatch, shots - start);
                try
                {
                    decoder.DecodeBatch(
                        Batch(events, start, count, detectors),
                        Batch(predictions, start, count, observables),
                        gaps is null ? default : new ForeignMemory<double>(gaps + start, count).Memory,
                        threads,
                        Token(cancellation));
                }
                catch (UnexplainedShotException error)
                {
                    throw new UnexplainedShotException(start + error.Shot);
                }
            }
        });

    /// <summary>Decodes one shot, given as a byte for each detector. The reply is <see cref="ResultText"/>.</summary>
    [UnmanagedCallersOnly(EntryPoint = "demdec_decode_detailed")]
    public static Status DecodeDetailed(nint handle, bool* events, nint cancellation) => Boundary.Guard(() =>
    {
        var decoder = Boundary.Target<Decoder>(handle);
        var shot = new ReadOnlySpan<bool>(events, decoder.Model.DetectorCount);
        Boundary.Reply(ResultText.Of(decoder.DecodeDetailed(shot, Token(cancellation)), decoder.Model));
    });

    private static CancellationToken Token(nint cancellation) =>
        cancellation == 0 ? default : Boundary.Target<CancellationTokenSource>(cancellation).Token;

    private static ShotBatch Batch(byte* shots, long start, int count, int bitsPerShot)
    {
        int bytesPerShot = ShotBatch.BytesFor(bitsPerShot);
        var bytes = new ForeignMemory<byte>(shots + start * bytesPerShot, count * bytesPerShot);
        return new ShotBatch(bytes.Memory, count, bitsPerShot);
    }
}
