namespace DemDecoding.Files;

/// <summary>Finds the file that a path really names.</summary>
internal static class FilePaths
{
    private const int MostLinks = 40;

    /// <summary>The full path with every symbolic link followed, as far as it exists and is not a device.</summary>
    public static string Resolve(string path)
    {
        int links = 0;
        return Resolve(Path.GetFullPath(path), ref links);
    }

    /// <summary>Whether a resolved path names a device or an open descriptor, which cannot be replaced.</summary>
    public static bool IsDevice(string resolved) =>
        Path.GetDirectoryName(resolved) is "/dev" or "/dev/fd" or "/dev/pts"
        || resolved.StartsWith("/proc/", StringComparison.Ordinal)
        || resolved.StartsWith(@"\\.\", StringComparison.Ordinal);

    /// <summary>Whether writing to one path would replace the file at the other.</summary>
    public static bool AreSameFile(string first, string second)
    {
        string resolved = Resolve(first);
        var comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        return !IsDevice(resolved) && resolved.Equals(Resolve(second), comparison);
    }

    private static string Resolve(string full, ref int links)
    {
        if (IsDevice(full) || Path.GetDirectoryName(full) is not { } folder)
            return full;

        folder = Resolve(folder, ref links);
        full = Path.Join(folder, Path.GetFileName(full));
        if (IsDevice(full) || new FileInfo(full).LinkTarget is not { } target)
            return full;
        return ++links <= MostLinks
            ? Resolve(Path.GetFullPath(target, folder), ref links)
            : throw new IOException($"{full} is a loop of symbolic links.");
    }
}
