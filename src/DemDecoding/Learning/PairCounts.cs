namespace DemDecoding.Learning;

/// <summary>How often each detector fired, and each pair of detectors whose indices are close enough.</summary>
internal sealed class PairCounts
{
    /// <summary>All pairs fit up to 1,448 detectors. Past that, each is paired with fewer of those after it.</summary>
    private const int MostPairs = 1 << 21, LeastReach = 32;

    private readonly long[] counts;
    private readonly IntList fired = new();

    public PairCounts(int detectors)
    {
        Detectors = detectors;
        Reach = Math.Min(detectors, Math.Max(MostPairs / Math.Max(detectors, 1), LeastReach));
        counts = new long[(long)detectors * Reach];
    }

    public int Detectors { get; }

    /// <summary>The indices of a pair differ by less than this.</summary>
    public int Reach { get; }

    public long Shots { get; private set; }

    /// <summary>The shots in which both fired. A detector may be paired with itself.</summary>
    public long this[int first, int second] => counts[(long)first * Reach + second - first];

    /// <summary>The detector after the last that this one is paired with.</summary>
    public int EndOf(int first) => Math.Min(first + Reach, Detectors);

    public void Add(ReadOnlySpan<byte> shot)
    {
        Shots++;
        fired.Clear();
        PackedBits.AppendOnes(shot, 0, Detectors, fired);
        var events = fired.Span;
        for (int index = 0; index < events.Length; index++)
        {
            int first = events[index];
            for (int other = index; other < events.Length && events[other] - first < Reach; other++)
                counts[(long)first * Reach + events[other] - first]++;
        }
    }
}
