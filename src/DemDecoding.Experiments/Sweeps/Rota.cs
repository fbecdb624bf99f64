using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Sweeps;

/// <summary>
/// Says which point gets the next block: the one with the fewest shots, so that a sweep stopped early leaves whole
/// curves. Only a few points hold their tables at once. If there are more they take turns, and each turn multiplies a
/// point's shots, so that it is loaded only a few times. It is used under the sweep's lock.
/// </summary>
internal sealed class Rota(IEnumerable<PointRun> points)
{
    public const int MostLoaded = 16;

    private const int Growth = 4, FirstTurnBlocks = 8;

    private readonly List<PointRun> waiting = [.. points.Where(point => point.HasBlocksLeft)];

    /// <summary>The points whose turn it is, and the count of blocks at which it ends.</summary>
    private readonly OrderedDictionary<PointRun, long> loaded = [];

    /// <summary>Builds points one by one, and has those that must wait for a turn let go of their tables.</summary>
    public static IEnumerable<SweepPoint> Unloading(IEnumerable<SweepPoint> points) => points.Select((point, index) =>
    {
        if (index < MostLoaded)
            return point;

        // What a row's identity needs of the tables is remembered.
        foreach (var decoder in point.Decoders)
            _ = Tally.Empty(point, decoder);
        point.Release();
        return point;
    });

    /// <summary>Null once every block has been started.</summary>
    public PointRun? Next()
    {
        waiting.RemoveAll(point => !point.HasBlocksLeft);
        while (loaded.Count < MostLoaded && waiting.MinBy(point => point.BlocksStarted) is { } admitted)
        {
            waiting.Remove(admitted);
            loaded[admitted] = Math.Max(Growth * admitted.BlocksStarted, FirstTurnBlocks);
        }

        return loaded.Keys.MinBy(point => point.BlocksStarted);
    }

    /// <summary>Ends a point's turn if that is due, after one of its blocks was started or finished.</summary>
    public void Review(PointRun point)
    {
        bool yields = loaded.TryGetValue(point, out long end) && point.BlocksStarted >= end
            && waiting.Exists(other => other.BlocksStarted < point.BlocksStarted);
        if ((yields || !point.HasBlocksLeft) && loaded.Remove(point))
            waiting.Add(point);
    }

    public bool NeedsTables(PointRun point) => point.UnderWay > 0 || loaded.ContainsKey(point);
}
