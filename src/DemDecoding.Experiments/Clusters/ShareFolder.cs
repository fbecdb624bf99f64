using DemDecoding.Experiments.Sweeps;

namespace DemDecoding.Experiments.Clusters;

/// <summary>The folder of a sweep in parts, in which each part has a file of its own.</summary>
internal static class ShareFolder
{
    /// <summary>Makes the folder, and returns the file of a part.</summary>
    public static string Prepare(string folder, Share share)
    {
        RequireFit(folder, share.Count);
        Directory.CreateDirectory(folder);
        return Path.Join(folder, $"task-{share.Number}-of-{share.Count}.csv");
    }

    /// <summary>
    /// Parts of another count would not see the shots that are there, and would overshoot the limits.
    /// </summary>
    public static void RequireFit(string folder, int count)
    {
        if (File.Exists(folder))
            throw new IOException($"{folder} is a file, but a sweep in parts needs a folder as --out.");
        string[] files = Directory.Exists(folder) ? Directory.GetFiles(folder, "task-*-of-*.csv") : [];
        if (files.FirstOrDefault(file => !file.EndsWith($"-of-{count}.csv", StringComparison.Ordinal)) is { } other)
        {
            throw new InvalidInputException(
                $"{other} is from a sweep in another number of parts than {count}. Keep that number, "
                + "or use a new folder.");
        }
    }
}
