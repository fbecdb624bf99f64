using Microsoft.Win32.SafeHandles;

namespace DemDecoding.Fuzz;

/// <summary>One file that holds each input in turn, for the readers that take a path.</summary>
internal sealed class ScratchFile : IDisposable
{
    private readonly string path = Path.GetTempFileName();
    private readonly SafeFileHandle file;

    public ScratchFile() => file = File.OpenHandle(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);

    public string Holding(byte[] bytes)
    {
        RandomAccess.Write(file, bytes, 0);
        RandomAccess.SetLength(file, bytes.Length);
        return path;
    }

    public void Dispose()
    {
        file.Dispose();
        File.Delete(path);
    }
}
