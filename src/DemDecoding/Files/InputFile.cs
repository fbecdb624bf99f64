namespace DemDecoding.Files;

/// <summary>Opens files for reading, with messages fit for a user.</summary>
internal static class InputFile
{
    public static FileStream Open(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, 0);
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new FileNotFoundException($"Cannot read {path}: there is no such file.", path, error);
        }
        catch (UnauthorizedAccessException error)
        {
            string cause = Directory.Exists(path) ? "it is a folder" : "permission denied";
            throw new IOException($"Cannot read {path}: {cause}.", error);
        }
    }
}
