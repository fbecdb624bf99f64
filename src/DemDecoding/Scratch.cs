using System.Runtime.CompilerServices;

namespace DemDecoding;

/// <summary>Scratch arrays grow to the largest shot seen so far, after which decoding allocates nothing.</summary>
internal static class Scratch
{
    /// <summary>Makes an array at least this long, keeping its contents.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Reserve<T>(ref T[] array, int length)
    {
        if (array.Length < length)
            Grow(ref array, length);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Grow<T>(ref T[] array, int length) =>
        Array.Resize(ref array, (int)Math.Max(length, Math.Min(2L * array.Length, Array.MaxLength)));
}
