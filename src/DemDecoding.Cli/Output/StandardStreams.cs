using System.IO.Pipes;
using System.Runtime.InteropServices;
using System.Runtime.Versioning;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace DemDecoding.Cli;

/// <summary>The process's standard input and output, made to fail where the console's own streams would not.</summary>
internal static class StandardStreams
{
    private const int Input = 0, Output = 1, GetDescriptorFlags = 1;

    /// <summary>The file that standard input was redirected from, if any.</summary>
    public static string? InputFile =>
        OperatingSystem.IsWindows() ? Windows.InputFile()
        : OperatingSystem.IsMacOS() ? MacOS.InputFile()
        : new FileInfo("/proc/self/fd/0").LinkTarget is ['/', ..] path ? path : null;

    public static Stream OpenInput() =>
        WasInherited(Input)
            ? Console.OpenStandardInput()
            : throw new IOException("Cannot read standard input: it is closed.");

    /// <summary>The console's stream writes on into a closed pipe without a word, so a pipe gets another.</summary>
    public static Stream OpenOutput() => WasInherited(Output)
        ? (OperatingSystem.IsWindows() ? Windows.OutputPipe() : (Stream?)OutputPipe())
            ?? Console.OpenStandardOutput()
        : throw new IOException("Cannot write standard output: it is closed.");

    /// <summary>In a file, this stream would keep a position of its own, unknown to whoever writes next.</summary>
    private static FileStream? OutputPipe()
    {
        var stream = new FileStream(new SafeFileHandle(Output, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        if (!stream.CanSeek)
            return stream;
        stream.Dispose();
        return null;
    }

    /// <summary>
    /// If the caller closed a descriptor, the runtime has reused it for a pipe that never ends. The runtime's own
    /// descriptors are marked close-on-exec, which an inherited one cannot be.
    /// </summary>
    private static bool WasInherited(int descriptor) =>
        OperatingSystem.IsWindows() || Control(descriptor, GetDescriptorFlags) == 0;

    [DllImport("libc", EntryPoint = "fcntl")]
    private static extern int Control(int descriptor, int command);

    [SupportedOSPlatform("windows")]
    private static class Windows
    {
        private const int InputHandle = -10, OutputHandle = -11, DiskType = 1, PipeType = 3, LongestPath = 32767;

        public static AnonymousPipeClientStream? OutputPipe() =>
            GetStdHandle(OutputHandle) is var handle && GetFileType(handle) == PipeType
                ? new(PipeDirection.Out, new SafePipeHandle(handle, ownsHandle: false))
                : null;

        public static string? InputFile()
        {
            nint handle = GetStdHandle(InputHandle);
            var path = new char[LongestPath];
            return GetFileType(handle) == DiskType
                && GetFinalPathNameByHandleW(handle, path, path.Length, 0) is > 0 and < LongestPath and var length
                ? new string(path, 0, length).Replace(@"\\?\UNC\", @"\\").Replace(@"\\?\", "")
                : null;
        }

        [DllImport("kernel32")]
        private static extern nint GetStdHandle(int which);

        [DllImport("kernel32")]
        private static extern int GetFileType(nint handle);

        [DllImport("kernel32", CharSet = CharSet.Unicode)]
        private static extern int GetFinalPathNameByHandleW(nint handle, [Out] char[] path, int length, int flags);
    }

    /// <summary>fcntl could tell the path too, but .NET cannot pass it a pointer on Apple's processors.</summary>
    [SupportedOSPlatform("macos")]
    private static class MacOS
    {
        /// <summary>PROC_PIDFDVNODEPATHINFO fills a vnode_fdinfowithpath, which ends with the path.</summary>
        private const int PathFlavour = 2, InfoBytes = 1200, PathBytes = 1024;

        public static string? InputFile()
        {
            var info = new byte[InfoBytes];
            return Describe(Environment.ProcessId, Input, PathFlavour, info, InfoBytes) == InfoBytes
                && Encoding.UTF8.GetString(info.AsSpan(^PathBytes)).Split('\0')[0] is ['/', ..] path ? path : null;
        }

        [DllImport("libc", EntryPoint = "proc_pidfdinfo")]
        private static extern int Describe(int process, int descriptor, int flavour, [Out] byte[] info, int size);
    }
}
