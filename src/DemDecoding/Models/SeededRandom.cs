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
        (first, second, third, fourth) = (Mix(ref seed), Mix(ref seed), Mix(ref seed), Mix(ref seed));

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

    private static ulong Mix(ref ulong state)
    {
        ulong value = state += 0x9E3779B97F4A7C15;
        value = (value ^ value >> 30) * 0xBF58476D1CE4E5B9;
        value = (value ^ value >> 27) * 0x94D049BB133111EB;
        return value ^ value >> 31;
    }
}
