using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace DemDecoding.Native;

/// <summary>
/// What every export shares. An exception that left an export would end the process, so each becomes a
/// <see cref="Status"/> and a reply.
/// </summary>
internal static unsafe class Boundary
{
    [ThreadStatic]
    private static byte[]? reply;

    /// <summary>This thread's latest error message or text result, in UTF-8. It lasts until the next one.</summary>
    [UnmanagedCallersOnly(EntryPoint = "demdec_reply")]
    public static byte* LatestReply() => reply is null ? null : (byte*)Unsafe.AsPointer(ref reply[0]);

    /// <summary>Gives up a handle. A call that is using its object is not disturbed.</summary>
    [UnmanagedCallersOnly(EntryPoint = "demdec_release")]
    public static void Release(nint handle) => GCHandle.FromIntPtr(handle).Free();

    public static nint NewHandle(object target) => GCHandle.ToIntPtr(GCHandle.Alloc(target));

    public static T Target<T>(nint handle) => (T)GCHandle.FromIntPtr(handle).Target!;

    public static void Reply(string text)
    {
        reply = GC.AllocateArray<byte>(Encoding.UTF8.GetByteCount(text) + 1, pinned: true);
        Encoding.UTF8.GetBytes(text, reply);
    }

    public static Status Guard(Action call)
    {
        try
        {
            call();
            return Status.Success;
        }
        catch (OutOfMemoryException)
        {
            reply = null;
            return Status.OutOfMemory;
        }
        catch (Exception error)
        {
            var (status, message) = error switch
            {
                UnexplainedShotException =>
                    (Status.InvalidInput, $"{error.Message} To decode it anyway, pass allow_unexplained=True."),
                InvalidInputException or ArgumentException => (Status.InvalidInput, error.Message),
                OperationCanceledException => (Status.Cancelled, error.Message),
                _ => (Status.Fault, $"{error.GetType().Name}: {error.Message}"),
            };
            Reply(message.Replace(ModelLimits.Advice, Settings.LimitsAdvice, StringComparison.Ordinal));
            return status;
        }
    }
}
