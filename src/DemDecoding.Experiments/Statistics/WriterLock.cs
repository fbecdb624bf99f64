using DemDecoding.Files;

namespace DemDecoding.Experiments.Statistics;

/// <summary>
/// Keeps two commands from writing one statistics file. The lock is on a hidden file beside it, so that readers are
/// never kept out, and the system frees it however its holder ends.
/// </summary>
internal static class WriterLock
{
    public static IDisposable Take(string path)
    {
        string file = FilePaths.Resolve(path);
        if (Directory.Exists(file) || Path.EndsInDirectorySeparator(path))
            throw new IOException($"Cannot write {path}: it is a folder.");
        if (FilePaths.IsDevice(file))
            return Stream.Null;

        string lockFile = Path.Join(Path.GetDirectoryName(file), $".{Path.GetFileName(file)}.lock");
        try
        {
            return File.OpenHandle(
                lockFile, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, FileOptions.DeleteOnClose);
        }
        catch (DirectoryNotFoundException error)
        {
            throw new IOException($"Cannot write {path}: its folder does not exist.", error);
        }
        catch (UnauthorizedAccessException error)
        {
            throw new IOException($"Cannot write {path}: permission denied.", error);
        }
        catch (IOException error) when (File.Exists(lockFile))
        {
            throw new IOException(
                $"Another sweep is writing {path}. Wait for it, or use another file and merge them.", error);
        }
    }
}
