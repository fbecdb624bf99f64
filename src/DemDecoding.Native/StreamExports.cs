using System.Runtime.InteropServices;

namespace DemDecoding.Native;

/// <summary>Decodes a shot while its rounds arrive.</summary>
internal static unsafe class StreamExports
{
    [UnmanagedCallersOnly(EntryPoint = "demdec_open_stream")]
    public static Status Open(nint decoder, nint* stream) =>
        Boundary.Guard(() => *stream = Boundary.NewHandle(Boundary.Target<Decoder>(decoder).OpenStream()));

    /// <summary>Takes a byte for each detector of some rounds, and writes a byte for each observable.</summary>
    [UnmanagedCallersOnly(EntryPoint = "demdec_push")]
    public static Status Push(nint handle, bool* events, int count, bool* observables, nint cancellation) =>
        Boundary.Guard(() =>
        {
            var stream = Boundary.Target<StreamDecoder>(handle);
            stream.Push(new ReadOnlySpan<bool>(events, count), Cancellations.Token(cancellation));
            stream.Observables.CopyTo(new Span<bool>(observables, stream.Observables.Length));
        });

    /// <summary>Writes three counts of rounds: in all, taken and committed.</summary>
    [UnmanagedCallersOnly(EntryPoint = "demdec_count_rounds")]
    public static Status CountRounds(nint handle, int* counts) => Boundary.Guard(() =>
    {
        var stream = Boundary.Target<StreamDecoder>(handle);
        (counts[0], counts[1], counts[2]) = (stream.RoundCount, stream.RoundsTaken, stream.RoundsCommitted);
    });

    /// <summary>The reply lists a round's detectors.</summary>
    [UnmanagedCallersOnly(EntryPoint = "demdec_detectors_of")]
    public static Status DetectorsOf(nint handle, int round) => Boundary.Guard(() =>
        Boundary.Reply(string.Join(' ', Boundary.Target<StreamDecoder>(handle).DetectorsOf(round))));
}
