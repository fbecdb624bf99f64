using System.Numerics;
using System.Runtime.CompilerServices;

namespace DemDecoding.Sectors;

/// <summary>
/// Finds a set of targets by its fingerprint, the XOR of a pseudo-random word for each. Two sets share one with
/// probability 2^-64.
/// </summary>
internal sealed class Fingerprints(int capacity)
{
    private readonly ulong[] keys = new ulong[BitOperations.RoundUpToPowerOf2(2 * (uint)capacity + 1)];
    private readonly int[] values = new int[BitOperations.RoundUpToPowerOf2(2 * (uint)capacity + 1)];

    public static ulong Of(int target) => Hash.Of((ulong)target);

    /// <summary>The number stored for a fingerprint, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(ulong fingerprint) => values[Place(fingerprint)] - 1;

    /// <summary>Stores a number unless the fingerprint has one, and returns the one that it has now.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Intern(ulong fingerprint, int number)
    {
        int place = Place(fingerprint);
        if (values[place] == 0)
            (keys[place], values[place]) = (fingerprint, number + 1);
        return values[place] - 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Place(ulong fingerprint)
    {
        int mask = keys.Length - 1, place = (int)fingerprint & mask;
        while (values[place] != 0 && keys[place] != fingerprint)
            place = place + 1 & mask;
        return place;
    }
}
