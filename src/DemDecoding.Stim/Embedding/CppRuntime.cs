namespace DemDecoding.Stim.Embedding;

/// <summary>
/// conda's packages need the libstdc++ of their environment. .NET has loaded the system's before any of our code runs,
/// and a process gets only one, so a newer one can only be had by starting again with it preloaded.
/// </summary>
internal static class CppRuntime
{
    private const string Name = "libstdc++.so.", Preload = "LD_PRELOAD";

    /// <summary>The file that this process has loaded, if any.</summary>
    public static string? Loaded => OperatingSystem.IsLinux() ? Restart.Loaded(Name) : null;

    /// <summary>Does not return if the interpreter has a newer library and this program may be started again.</summary>
    public static void RestartIfOlder(Interpreter interpreter)
    {
        if (!Restart.IsAllowed || interpreter.CppLibrary is not { } newer || !(VersionOf(newer) > VersionOf(Loaded)))
            return;

        // The loader parts its list at these two characters. If the library is listed already, preloading has failed.
        string preloaded = Environment.GetEnvironmentVariable(Preload) ?? "";
        if (!newer.AsSpan().ContainsAny(' ', ':') && !preloaded.Contains(newer, StringComparison.Ordinal))
            Restart.With(Preload, $"{newer} {preloaded}".TrimEnd());
    }

    /// <summary>The cure for a failure to import, if it was for want of a newer library.</summary>
    public static string? Cure(Interpreter interpreter, string failure) =>
        interpreter.CppLibrary is { } newer && failure.Contains(Name, StringComparison.Ordinal)
            ? $"Start this program with {Preload} set to {newer}, or to a link to it with no space in its path."
            : null;

    private static Version? VersionOf(string? path) =>
        Version.TryParse(Path.GetFileName(path)?.Replace(Name, ""), out var version) ? version : null;
}
