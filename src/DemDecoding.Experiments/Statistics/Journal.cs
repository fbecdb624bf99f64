using System.Text;
using DemDecoding.Files;

namespace DemDecoding.Experiments.Statistics;

/// <summary>The statistics file of a running sweep. Rows only ever go at its end, whole or not at all.</summary>
internal sealed class Journal : IDisposable
{
    private readonly IDisposable writerLock;
    private readonly FileStream file;
    private readonly AtomicOutput output;

    /// <summary>The file, if this sweep made it and has not got as far as sampling.</summary>
    private string? unused;

    private Journal(string path, IDisposable writerLock, Action<string> warn)
    {
        this.writerLock = writerLock;
        if (!File.Exists(path))
            AtomicOutput.WriteAllText(unused = path, StatisticsWriter.Header);
        file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite, bufferSize: 0);
        output = new AtomicOutput(file, path);
        try
        {
            Earlier = Resume(path, warn);
        }
        catch
        {
            output.Dispose();
            throw;
        }
    }

    /// <summary>What the file held when it was opened.</summary>
    public TallyTable Earlier { get; }

    public static Journal Open(string path, Action<string> warn)
    {
        var writerLock = WriterLock.Take(path);
        try
        {
            return new Journal(path, writerLock, warn);
        }
        catch
        {
            writerLock.Dispose();
            throw;
        }
    }

    public void Append(IEnumerable<Tally> rows)
    {
        Append(StatisticsWriter.Lines(rows));
        unused = null;
    }

    public void Dispose()
    {
        output.Dispose();
        if (unused is not null)
            File.Delete(unused);
        writerLock.Dispose();
    }

    private TallyTable Resume(string path, Action<string> warn)
    {
        if (!file.CanSeek || FilePaths.IsDevice(FilePaths.Resolve(path)))
            throw new IOException($"Cannot keep statistics in {path}: a sweep needs a file that it can read back.");

        var earlier = StatisticsFile.Read(path, warn);
        if (!earlier.HasStandardColumns || !IsPlainText())
        {
            throw new InvalidInputException($"Cannot append to {path}: it was saved with other columns, separators, "
                + "encoding or compression. Sweep into the plain copy that 'demdec merge FILE --out COPY' makes.");
        }

        if (earlier.IsTorn)
            file.SetLength(StartOfLastLine());
        if (file.Length > 0 && ByteAt(file.Length - 1) != '\n')
            Append("\n");
        if (!earlier.HasHeader)
            Append(StatisticsWriter.Header);
        return earlier.Totals;
    }

    private void Append(string text)
    {
        long length = file.Seek(0, SeekOrigin.End);
        try
        {
            output.Write(Encoding.UTF8.GetBytes(text));
        }
        catch (IOException)
        {
            file.SetLength(length);
            throw;
        }
    }

    /// <summary>Gzip, UTF-16 and UTF-32 all have a zero byte or gzip's first byte within the first four.</summary>
    private bool IsPlainText() => Enumerable.Range(0, 4).All(offset => ByteAt(offset) is not (0 or 0x1F));

    private long StartOfLastLine()
    {
        long start = file.Length;
        while (start > 0 && char.IsWhiteSpace((char)ByteAt(start - 1)))
            start--;
        while (start > 0 && ByteAt(start - 1) is not ('\n' or '\r'))
            start--;
        return start;
    }

    private int ByteAt(long offset)
    {
        file.Position = offset;
        return file.ReadByte();
    }
}
