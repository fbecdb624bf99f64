using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace DemDecoding.Cli;

/// <summary>The process's standard input and output, made to fail where the console's own streams would not.</summary>
internal static class StandardStreams
{
    private const int Input = 0, Output = 1, GetDescriptorFlags = 1;

    public static Stream OpenInput() =>
        WasInherited(Input)
            ? Console.OpenStandardInput()
            : throw new IOException("Cannot read standard input: it is closed.");

    public static Stream OpenOutput()
    {
        if (!WasInherited(Output))
            throw new IOException("Cannot write standard output: it is closed.");
        if (!OperatingSystem.IsWindows())
        {
            // The console's stream writes on into a closed pipe without a word. This one does not, but in a file it
            // would keep a position of its own, unknown to whoever writes there next.
            var stream = new FileStream(new SafeFileHandle(Output, ownsHandle: false), FileAccess.Write, bufferSize: 0);
            if (!stream.CanSeek)
                return stream;
            stream.Dispose();
        }

        return Console.OpenStandardOutput();
    }

    /// <summary>
    /// If the caller closed a descriptor, the runtime has reused it for a pipe that never ends. The runtime's own
    /// descriptors are marked close-on-exec, which an inherited one cannot be.
    /// </summary>
    private static bool WasInherited(int descriptor) =>
        OperatingSystem.IsWindows() || Control(descriptor, GetDescriptorFlags) == 0;

    [DllImport("libc", EntryPoint = "fcntl")]
    private static extern int Control(int descriptor, int command);
}
