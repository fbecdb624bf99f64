using System.Text;
using DemDecoding.Files;

namespace DemDecoding.Experiments.Statistics;

/// <summary>The file that gets the totals of some others.</summary>
internal static class MergedFile
{
    /// <summary>Why the totals of some files and folders cannot go to a path, or null if they can.</summary>
    public static string? Obstacle(IEnumerable<string> inputs, string path) => inputs
        .Select(input =>
            FilePaths.AreSameFile(path, input) ? $"The input and the output name the same file, {path}."
            : Directory.Exists(input) && FilePaths.AreSameFile(path, Path.Join(input, Path.GetFileName(path)))
                ? $"The output is inside {input}, where its shots would later be counted twice."
            : null)
        .FirstOrDefault(cause => cause is not null);

    /// <summary>Replaces the file, unless a sweep is writing it.</summary>
    public static void Write(IEnumerable<Tally> totals, string path, Func<string, AtomicOutput> open)
    {
        using var writerLock = WriterLock.Take(path);
        using var output = open(path);
        output.Write(Encoding.UTF8.GetBytes(StatisticsWriter.Table(totals)));
        output.Commit();
    }
}
