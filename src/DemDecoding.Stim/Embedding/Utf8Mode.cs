using System.Runtime.InteropServices;

namespace DemDecoding.Stim.Embedding;

/// <summary>
/// Outside Windows, .NET takes every path to be UTF-8. An embedded Python goes by the locale instead, and under
/// <c>LANG=C</c> aborts the process on a path that is not ASCII. Its UTF-8 mode makes the two agree.
/// </summary>
internal static unsafe class Utf8Mode
{
    /// <summary>A PyPreConfig is a row of integers. These are the places of two, and room for all.</summary>
    private const int CoerceCLocale = 5, Utf8 = 7, Room = 64;

    /// <summary>Must come before anything else that is asked of Python's library.</summary>
    public static void Enter(string library)
    {
        if (OperatingSystem.IsWindows())
            return;
        nint python = NativeLibrary.Load(library);
        int* settings = stackalloc int[Room];
        ((delegate* unmanaged<int*, void>)NativeLibrary.GetExport(python, "PyPreConfig_InitPythonConfig"))(settings);
        (settings[CoerceCLocale], settings[Utf8]) = (0, 1);
        var status = ((delegate* unmanaged<int*, Status>)NativeLibrary.GetExport(python, "Py_PreInitialize"))(settings);
        if (status.Kind != 0)
            throw new PythonUnavailableException($"Python does not start: {Marshal.PtrToStringUTF8(status.Message)}");
    }

    /// <summary>Python's PyStatus.</summary>
    private readonly record struct Status(int Kind, nint Function, nint Message, int ExitCode);
}
