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

    /// <summary>
    /// A table that shots write here and there. Clearing it now maps its memory, so that no shot waits for that.
    /// </summary>
    public static T[] Zeros<T>(int length)
    {
        var table = GC.AllocateUninitializedArray<T>(length);
        Array.Clear(table);
        return table;
    }

    public static T[] Filled<T>(int length, T value)
    {
        var table = GC.AllocateUninitializedArray<T>(length);
        for (int entry = 0; entry < length; entry++)
            table[entry] = value;
        return table;
    }

    /// <summary>Room for a list that is seldom long. It is not cleared, so only what is written takes memory.</summary>
    public static int[] Room(int length) => GC.AllocateUninitializedArray<int>(length);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Grow<T>(ref T[] array, int length) =>
        Array.Resize(ref array, (int)Math.Max(length, Math.Min(2L * array.Length, Array.MaxLength)));
}
