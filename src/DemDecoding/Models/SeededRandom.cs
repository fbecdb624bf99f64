using System.Numerics;

namespace DemDecoding.Models;

/// <summary>
/// Blackman and Vigna's xoshiro256** generator, seeded by SplitMix64. Unlike <see cref="Random"/>, it gives the same
/// numbers for a seed in every version of .NET.
/// </summary>
internal sealed class SeededRandom
{
    private ulong first, second, third, fourth;

    public SeededRandom(ulong seed) =>
        (first, second, third, fourth) = (Hash.Of(0, seed), Hash.Of(1, seed), Hash.Of(2, seed), Hash.Of(3, seed));

    public ulong NextUInt64()
    {
        ulong result = BitOperations.RotateLeft(second * 5, 7) * 9, carried = second << 17;
        third ^= first;
        fourth ^= second;
        second ^= third;
        first ^= fourth;
        third ^= carried;
        fourth = BitOperations.RotateLeft(fourth, 45);
        return result;
    }

    /// <summary>A uniform number from 0 up to, but not including, 1.</summary>
    public double NextDouble() => (long)(NextUInt64() >> 11) * (1.0 / (1L << 53));
}
