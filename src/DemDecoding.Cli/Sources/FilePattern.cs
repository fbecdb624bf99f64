namespace DemDecoding.Cli;

/// <summary>Expands <c>*</c> and <c>?</c> in a path, which the shells of Windows leave to the program.</summary>
internal static class FilePattern
{
    /// <summary>The matches in order; the path itself if it exists or matches nothing.</summary>
    public static IEnumerable<string> Expand(string path) => Matches(path).DefaultIfEmpty(path);

    private static IEnumerable<string> Matches(string path)
    {
        if (Path.Exists(path) || path.Length == 0)
            return [path];
        if (!path.AsSpan().ContainsAny('*', '?'))
            return [];
        var asShellsDo = new EnumerationOptions { MatchType = MatchType.Simple };
        return
            from folder in Matches(Path.GetDirectoryName(path) ?? "")
            let place = folder.Length > 0 ? folder : "."
            where Directory.Exists(place)
            from entry in Directory.GetFileSystemEntries(place, Path.GetFileName(path), asShellsDo)
                .Order(StringComparer.Ordinal)
            select Path.Join(folder, Path.GetFileName(entry));
    }
}
