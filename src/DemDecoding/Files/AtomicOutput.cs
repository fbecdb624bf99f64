using System.Runtime.InteropServices;
using System.Text;

namespace DemDecoding.Files;

/// <summary>
/// An output file that appears whole or not at all. Bytes go to a hidden file beside it, which <see cref="Commit"/>
/// renames; disposing without that leaves any existing file as it was. Pipes and devices are written directly, and a
/// symbolic link stays a link. Writes are not buffered.
/// </summary>
internal sealed class AtomicOutput : SequentialStream
{
    private static readonly HashSet<string> Unfinished = [];

    private readonly Stream stream;
    private readonly string name;
    private readonly string? temporary, destination;

    /// <summary>Writes directly to a stream, which it owns, and names that stream when a write fails.</summary>
    public AtomicOutput(Stream stream, string name)
        : base(FileAccess.Write) => (this.stream, this.name) = (stream, name);

    private AtomicOutput(Stream stream, string name, string temporary, string destination)
        : this(stream, name) => (this.temporary, this.destination) = (temporary, destination);

    public static AtomicOutput Create(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
            throw new IOException($"Cannot write {path}: it is a folder.");
        try
        {
            string destination = FilePaths.Resolve(path);
            if (FilePaths.IsDevice(destination))
            {
                var device = OpenForWriting(destination, FileMode.Open);
                if (device.CanSeek)
                    device.Seek(0, SeekOrigin.End);
                return new AtomicOutput(device, path);
            }

            if (!File.Exists(destination))
                return Beside(destination, path, null);

            // Opening tells a named pipe from a file, and respects a file that is read-only.
            var existing = OpenForWriting(destination, FileMode.Open);
            if (!existing.CanSeek)
                return new AtomicOutput(existing, path);
            existing.Dispose();
            return Beside(destination, path, OperatingSystem.IsWindows() ? null : File.GetUnixFileMode(destination));
        }
        catch (Exception error) when (IsFileFailure(error))
        {
            throw Failure(path, error);
        }
    }

    /// <summary>Writes a whole file in UTF-8 with no byte-order mark.</summary>
    public static void WriteAllText(string path, string text) => WriteAllBytes(path, Encoding.UTF8.GetBytes(text));

    public static void WriteAllBytes(string path, ReadOnlySpan<byte> bytes)
    {
        using var output = Create(path);
        output.Write(bytes);
        output.Commit();
    }

    /// <summary>Removes the hidden files of all unfinished outputs, for a process that is about to be ended.</summary>
    public static void DiscardAll()
    {
        lock (Unfinished)
        {
            foreach (string path in Unfinished)
                TryDelete(path);
            Unfinished.Clear();
        }
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            stream.Write(buffer);
        }
        catch (Exception error) when (IsFileFailure(error))
        {
            throw Failure(name, error);
        }
    }

    /// <summary>Makes sure that the bytes are stored. A network file system may report a full disk only now.</summary>
    public void Finish()
    {
        if (temporary is null || !stream.CanWrite)
            return;
        try
        {
            ((FileStream)stream).Flush(flushToDisk: true);
            stream.Dispose();
        }
        catch (Exception error) when (IsFileFailure(error))
        {
            throw Failure(name, error);
        }
    }

    /// <summary>Puts the finished file in its place. Flush any writer on top of this stream first.</summary>
    public void Commit()
    {
        if (temporary is null)
            return;
        Finish();
        try
        {
            lock (Unfinished)
            {
                File.Move(temporary, destination!, overwrite: true);
                Unfinished.Remove(temporary);
            }
        }
        catch (Exception error) when (IsFileFailure(error))
        {
            throw Failure(name, error);
        }
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            stream.Dispose();
            lock (Unfinished)
            {
                if (temporary is not null && Unfinished.Remove(temporary))
                    TryDelete(temporary);
            }
        }

        base.Dispose(disposing);
    }

    private static AtomicOutput Beside(string destination, string name, UnixFileMode? mode)
    {
        string temporary = Path.Join(Path.GetDirectoryName(destination), $".demdec-{Path.GetRandomFileName()}.tmp");
        lock (Unfinished)
        {
            var file = OpenForWriting(temporary, FileMode.CreateNew);
            Unfinished.Add(temporary);
            if (mode is { } kept && !OperatingSystem.IsWindows() && File.GetUnixFileMode(temporary) != kept)
                File.SetUnixFileMode(temporary, kept);
            return new AtomicOutput(file, name, temporary, destination);
        }
    }

    private static FileStream OpenForWriting(string path, FileMode mode) =>
        new(path, mode, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    private static void TryDelete(string path)
    {
        try
        {
            File.Delete(path);
        }
        catch (Exception error) when (IsFileFailure(error))
        {
            // The failure that led here is the one to report.
        }
    }

    // .NET reports a file that outgrows the system's size limit as an argument out of range.
    private static bool IsFileFailure(Exception error) =>
        error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    /// <summary>Names the user's path, where the system's message would name the hidden file.</summary>
    private static IOException Failure(string name, Exception error)
    {
        string cause = error switch
        {
            DirectoryNotFoundException or FileNotFoundException => "its folder does not exist",
            UnauthorizedAccessException => "permission denied",
            ArgumentOutOfRangeException => "the file is larger than the system allows",
            { HResult: > 0 } => Marshal.GetPInvokeErrorMessage(error.HResult).ToLowerInvariant(),
            _ => error.Message.TrimEnd('.'),
        };
        return new IOException($"Cannot write {name}: {cause}.", error);
    }
}
