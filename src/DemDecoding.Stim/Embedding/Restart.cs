using System.Diagnostics;
using System.Runtime.InteropServices;

namespace DemDecoding.Stim.Embedding;

/// <summary>Starts the program again, on Linux, where this process cannot load some Python as it is.</summary>
internal static class Restart
{
    /// <summary>The <see cref="AppContext"/> switch by which a program says that it may be started again.</summary>
    public const string Switch = "DemDecoding.MayRestart";

    private const string ProgramVariable = "DEMDEC_HOSTED_PROGRAM";

    public static bool IsAllowed =>
        OperatingSystem.IsLinux() && AppContext.TryGetSwitch(Switch, out bool allowed) && allowed;

    /// <summary>Whether this process is a Python that has loaded .NET, and not the other way about.</summary>
    public static bool IsInsidePython { get; } =
        IsAllowed && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "Py_IsInitialized", out _);

    /// <summary>The program that the user started.</summary>
    public static string Program =>
        (IsInsidePython ? Environment.GetEnvironmentVariable(ProgramVariable) : null) ?? Environment.ProcessPath!;

    /// <summary>The file of a library that this process has loaded, by the start of its name.</summary>
    public static string? Loaded(string name) => Process.GetCurrentProcess().Modules.Cast<ProcessModule>()
        .FirstOrDefault(module => module.ModuleName.StartsWith(name, StringComparison.Ordinal))?.FileName;

    /// <summary>The same call, with one variable changed. It returns only if that fails.</summary>
    public static void With(string variable, string value) =>
        Become(Environment.ProcessPath!, File.ReadAllText("/proc/self/cmdline").Split('\0')[..^1], variable, value);

    /// <summary>The same call, inside a Python. It returns only if that fails.</summary>
    public static void Inside(Interpreter interpreter)
    {
        const string RunArgument = "import sys; sys.path = [p for p in sys.path if p]; exec(sys.argv.pop(1))";
        if (Loaded("libhostfxr") is not { } resolver)
            return;

        // A shared runtime keeps its resolver in ROOT/host/fxr/VERSION, and a program's own keeps it in the root.
        string folder = Path.GetDirectoryName(resolver)!;
        string root = File.Exists(Path.Join(folder, "libcoreclr.so")) ? folder : Path.GetFullPath("../../..", folder);
        string[] call = Environment.GetCommandLineArgs();
        string[] python = [interpreter.Executable, "-X", "utf8", "-c", RunArgument, Resources.Host];
        Become(python[0], [.. python, resolver, root, call[0], Program, .. call[1..]], ProgramVariable, Program);
    }

    private static void Become(string program, string[] words, string variable, string value)
    {
        var variables = Environment.GetEnvironmentVariables().Keys.Cast<string>().Where(name => name != variable)
            .Select(name => $"{name}={Environment.GetEnvironmentVariable(name)}")
            .Append($"{variable}={value}");
        _ = Execute(Marshal.StringToCoTaskMemUTF8(program), ForC(words), ForC(variables));
    }

    private static nint[] ForC(IEnumerable<string> words) => [.. words.Select(Marshal.StringToCoTaskMemUTF8), 0];

    [DllImport("libc", EntryPoint = "execve")]
    private static extern int Execute(nint program, nint[] words, nint[] variables);
}
