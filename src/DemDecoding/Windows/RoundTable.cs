using DemDecoding.Models;

namespace DemDecoding.Windows;

/// <summary>
/// The round of each detector. A detector's position is its place when all are listed round by round, which in most
/// models is its own index. Immutable.
/// </summary>
internal sealed class RoundTable
{
    private readonly Run[] byPosition, byDetector;
    private readonly int[] firstRuns, firstDetectors;
    private readonly int detectorCount;

    public RoundTable(RolledModel model, SlidingWindows windows)
    {
        detectorCount = model.DetectorCount;
        var labels = windows.DetectorRounds ?? TimeAxis.Rounds(model, windows.RoundCoordinate);
        if (labels.Count != detectorCount)
            throw new InvalidInputException($"{labels.Count} rounds were given for {detectorCount} detectors.");

        List<Run> runs = [];
        for (int start = 0, end = 1; start < detectorCount; end++)
        {
            if (end < detectorCount && labels[end] == labels[start])
                continue;
            runs.Add(new Run(start, end - start, labels[start], 0));
            start = end;
        }

        byPosition = [.. runs.OrderBy(run => run.Round)];
        List<int> firsts = [];
        for (int index = 0, position = 0; index < byPosition.Length; position += byPosition[index++].Length)
        {
            var run = byPosition[index];
            if (index == 0 || run.Round != labels[byPosition[index - 1].Detector])
                firsts.Add(index);
            byPosition[index] = run with { Round = firsts.Count - 1, Position = position };
        }

        firstRuns = [.. firsts, byPosition.Length];
        InOrder = Array.TrueForAll(byPosition, run => run.Position == run.Detector);
        byDetector = InOrder ? byPosition : [.. byPosition.OrderBy(run => run.Detector)];
        firstDetectors = Array.ConvertAll(byDetector, run => run.Detector);
    }

    public int Count => firstRuns.Length - 1;

    /// <summary>Whether every detector's position is its index.</summary>
    public bool InOrder { get; }

    /// <summary>Equal for tables that put the same detectors in the same rounds.</summary>
    public ulong Digest => byPosition.Aggregate(0UL, (digest, run) =>
        Hash.Of((ulong)run.Detector, Hash.Of((ulong)run.Round, digest)));

    /// <summary>The position of a round's first detector, or past the last round the number of detectors.</summary>
    public int Start(long round) => round < Count ? byPosition[firstRuns[round]].Position : detectorCount;

    /// <summary>The detectors of those rounds, from the first up to the end, that exist.</summary>
    public ReadOnlySpan<Run> Runs(long first, long end) =>
        byPosition.AsSpan(firstRuns[Math.Clamp(first, 0, Count)]..firstRuns[Math.Clamp(end, 0, Count)]);

    public (int Round, int Position) Locate(int detector)
    {
        int found = Array.BinarySearch(firstDetectors, detector);
        var run = byDetector[found >= 0 ? found : ~found - 1];
        return (run.Round, run.Position + detector - run.Detector);
    }

    /// <summary>Copies a packed shot, moving each detector to its position.</summary>
    public void Arrange(ReadOnlySpan<byte> shot, Span<byte> arranged)
    {
        arranged.Clear();
        foreach (var run in byPosition)
        {
            for (int index = 0; index < run.Length; index++)
            {
                if (PackedBits.Get(shot, run.Detector + index))
                    PackedBits.Flip(arranged, run.Position + index);
            }
        }
    }

    /// <summary>Consecutive detectors of one round, from <paramref name="Detector"/> on.</summary>
    internal readonly record struct Run(int Detector, int Length, int Round, int Position);
}
