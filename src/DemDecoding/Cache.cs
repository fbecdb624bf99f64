using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace DemDecoding;

/// <summary>A long model's tables outgrow the processor's cache, and a shot reads a little here and there.</summary>
internal static class Cache
{
    /// <summary>A loop asks for what it will need this many turns later.</summary>
    public const int Ahead = 6;

    /// <summary>Starts to fetch the first three lines from a place in a table, which may be past its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch<T>(T[] table, int place)
    {
        if (!Sse.IsSupported)
            return;
        byte* first = (byte*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(table));
        first += (nint)place * Unsafe.SizeOf<T>();
        Sse.Prefetch0(first);
        Sse.Prefetch0(first + 64);
        Sse.Prefetch0(first + 128);
    }
}
