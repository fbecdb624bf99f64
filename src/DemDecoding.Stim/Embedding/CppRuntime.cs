using System.Diagnostics;
using System.Runtime.InteropServices;

namespace DemDecoding.Stim.Embedding;

/// <summary>
/// conda's packages need the libstdc++ of their environment. .NET has loaded the system's before any of our code runs,
/// and a process gets only one, so a newer one can only be had by starting again with it preloaded.
/// </summary>
internal static class CppRuntime
{
    /// <summary>The <see cref="AppContext"/> switch by which a program says that it may be started again.</summary>
    public const string RestartSwitch = "DemDecoding.MayRestart";

    private const string Name = "libstdc++.so.", Preload = "LD_PRELOAD";

    /// <summary>The file that this process has loaded, if any.</summary>
    public static string? Loaded => OperatingSystem.IsLinux()
        ? Process.GetCurrentProcess().Modules.Cast<ProcessModule>()
            .FirstOrDefault(module => module.ModuleName.StartsWith(Name, StringComparison.Ordinal))?.FileName
        : null;

    /// <summary>Does not return if the interpreter has a newer library and this program may be started again.</summary>
    public static void RestartIfOlder(Interpreter interpreter)
    {
        if (interpreter.CppLibrary is not { } newer || !(VersionOf(newer) > VersionOf(Loaded))
            || !AppContext.TryGetSwitch(RestartSwitch, out bool allowed) || !allowed)
        {
            return;
        }

        // The loader parts its list at these two characters. If the library is listed already, preloading has failed.
        string preloaded = Environment.GetEnvironmentVariable(Preload) ?? "";
        if (newer.AsSpan().ContainsAny(' ', ':') || preloaded.Contains(newer, StringComparison.Ordinal))
            return;

        string[] words = File.ReadAllText("/proc/self/cmdline").Split('\0')[..^1];
        var variables = Environment.GetEnvironmentVariables().Keys.Cast<string>().Where(name => name != Preload)
            .Select(name => $"{name}={Environment.GetEnvironmentVariable(name)}")
            .Append($"{Preload}={newer} {preloaded}".TrimEnd());
        _ = Execute(Marshal.StringToCoTaskMemUTF8(Environment.ProcessPath), ForC(words), ForC(variables));
    }

    /// <summary>The cure for a failure to import, if it was for want of a newer library.</summary>
    public static string? Cure(Interpreter interpreter, string failure) =>
        interpreter.CppLibrary is { } newer && failure.Contains(Name, StringComparison.Ordinal)
            ? $"Start this program with {Preload} set to {newer}, or to a link to it with no space in its path."
            : null;

    private static Version? VersionOf(string? path) =>
        Version.TryParse(Path.GetFileName(path)?.Replace(Name, ""), out var version) ? version : null;

    private static nint[] ForC(IEnumerable<string> words) => [.. words.Select(Marshal.StringToCoTaskMemUTF8), 0];

    [DllImport("libc", EntryPoint = "execve")]
    private static extern int Execute(nint program, nint[] words, nint[] variables);
}
