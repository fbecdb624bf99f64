using System.Numerics;

namespace DemDecoding.Sectors;

/// <summary>
/// Finds a column by its fingerprint, the XOR of a pseudo-random word for each of its targets. Two sets of targets
/// share one with probability 2^-64.
/// </summary>
internal sealed class Fingerprints(int capacity)
{
    private readonly (ulong Key, int Successor)[] entries =
        new (ulong, int)[BitOperations.RoundUpToPowerOf2(2 * (uint)capacity + 1)];

    public static ulong Of(int target) => Hash.Of((ulong)target);

    /// <summary>The column with a fingerprint, or -1.</summary>
    public int Find(ulong fingerprint) => entries[Place(fingerprint)].Successor - 1;

    public void Add(ReadOnlySpan<int> targets, int column)
    {
        ulong fingerprint = 0;
        foreach (int target in targets)
            fingerprint ^= Of(target);
        entries[Place(fingerprint)] = (fingerprint, column + 1);
    }

    private int Place(ulong fingerprint)
    {
        int mask = entries.Length - 1, place = (int)fingerprint & mask;
        while (entries[place].Successor != 0 && entries[place].Key != fingerprint)
            place = place + 1 & mask;
        return place;
    }
}
