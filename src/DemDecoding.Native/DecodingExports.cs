using System.Runtime.InteropServices;

namespace DemDecoding.Native;

/// <summary>Decodes shots, each call under one of the <see cref="Cancellations"/>.</summary>
internal static unsafe class DecodingExports
{
    [UnmanagedCallersOnly(EntryPoint = "demdec_vector_bits")]
    public static int VectorBits() => Decoder.VectorBits;

    [UnmanagedCallersOnly(EntryPoint = "demdec_decode_batch")]
    public static Status DecodeBatch(nint handle, BatchRequest* request, nint cancellation) =>
        Boundary.Guard(() => request->Decode(Boundary.Target<Decoder>(handle), Cancellations.Token(cancellation)));

    /// <summary>
    /// Decodes a few plain shots at the least cost for the call: briefly, on this thread, and with the checks and the
    /// packing done here. After any failure the caller tries <see cref="DecodeBatch"/>, which gives the cause.
    /// </summary>
    /// <param name="handle">The decoder.</param>
    /// <param name="events">A byte for each detector, or with bit 0 of the packing eight in a byte.</param>
    /// <param name="predictions">The same for observables, by bit 1.</param>
    /// <param name="shots">How many there are.</param>
    /// <param name="packing">Which arrays are packed.</param>
    [UnmanagedCallersOnly(EntryPoint = "demdec_try_decode")]
    public static Status TryDecode(nint handle, byte* events, byte* predictions, int shots, int packing) =>
        Boundary.Guard(() =>
        {
            var decoder = Boundary.Target<Decoder>(handle);
            var (detectors, observables) = (decoder.Model.DetectorCount, decoder.Model.ObservableCount);
            var (given, wanted) = (new Row(detectors, (packing & 1) != 0), new Row(observables, (packing & 2) != 0));
            var cancellation = Cancellations.Token(Cancellations.Brief);
            using var lone = decoder.RentLoneShot();
            for (long shot = 0; shot < shots; shot++)
            {
                given.Read(events, shot, lone.Events);
                wanted.Write(lone.Decode(cancellation), predictions, shot);
            }
        });

    /// <summary>
    /// Decodes one shot, given as a byte for each detector, with any priors as in a <see cref="BatchRequest"/>. The
    /// reply is <see cref="ResultText"/>.
    /// </summary>
    [UnmanagedCallersOnly(EntryPoint = "demdec_decode_detailed")]
    public static Status DecodeDetailed(
        nint handle, bool* events, double* priors, int* mechanisms, int priorCount, nint cancellation) =>
        Boundary.Guard(() =>
        {
            var decoder = Boundary.Target<Decoder>(handle);
            var result = decoder.Describe(
                new ReadOnlySpan<bool>(events, decoder.Model.DetectorCount),
                BatchRequest.Rows(priors, 0, 1, priorCount),
                BatchRequest.Mechanisms(mechanisms, priorCount),
                Cancellations.Token(cancellation));
            Boundary.Reply(ResultText.Of(result, decoder));
        });

    /// <summary>How one shot's bits lie in the caller's array.</summary>
    private readonly struct Row(int bits, bool packed)
    {
        private readonly int length = packed ? ShotBatch.BytesFor(bits) : bits;

        public void Read(byte* table, long shot, Span<byte> target)
        {
            var row = new ReadOnlySpan<byte>(table + shot * length, length);
            if (packed ? bits % 8 > 0 && row[^1] >> bits % 8 != 0 : row.ContainsAnyExceptInRange((byte)0, (byte)1))
                throw new ArgumentException($"Shot {shot} is not {bits} zeros and ones.");
            if (packed)
                row.CopyTo(target);
            else
                PackedBits.Pack(MemoryMarshal.Cast<byte, bool>(row), target);
        }

        public void Write(ReadOnlySpan<byte> source, byte* table, long shot)
        {
            var row = new Span<byte>(table + shot * length, length);
            if (packed)
                source.CopyTo(row);
            else
                PackedBits.Unpack(source, MemoryMarshal.Cast<byte, bool>(row));
        }
    }
}
