using System.Runtime.InteropServices;

namespace DemDecoding.Native;

/// <summary>
/// Stops calls. A cancellation is a handle from <see cref="New"/>, zero for none, or <see cref="Brief"/>.
/// </summary>
internal static unsafe class Cancellations
{
    /// <summary>Stops a call by itself before a person would notice that Ctrl-C has to wait for it.</summary>
    public const nint Brief = -1;

    private const int BriefMilliseconds = 100;

    [ThreadStatic]
    private static CancellationTokenSource? timer;

    [UnmanagedCallersOnly(EntryPoint = "demdec_new_cancellation")]
    public static Status New(nint* cancellation) =>
        Boundary.Guard(() => *cancellation = Boundary.NewHandle(new CancellationTokenSource()));

    /// <summary>Stops the calls that were given this cancellation, from any thread.</summary>
    [UnmanagedCallersOnly(EntryPoint = "demdec_cancel")]
    public static Status Cancel(nint cancellation) =>
        Boundary.Guard(() => Boundary.Target<CancellationTokenSource>(cancellation).Cancel());

    public static CancellationToken Token(nint cancellation)
    {
        if (cancellation != Brief)
            return cancellation == 0 ? default : Boundary.Target<CancellationTokenSource>(cancellation).Token;

        // The timer is left running after a call, which has then stopped looking at it.
        if (timer?.TryReset() != true)
            timer = new CancellationTokenSource();
        timer.CancelAfter(BriefMilliseconds);
        return timer.Token;
    }
}
