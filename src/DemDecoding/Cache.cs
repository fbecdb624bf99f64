using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace DemDecoding;

/// <summary>A long model's tables outgrow the processor's cache, and a shot reads a little here and there.</summary>
internal static class Cache
{
    /// <summary>A loop asks for what it will need this many turns later.</summary>
    public const int Ahead = 16;

    /// <summary>
    /// Gives some entries of a table their usual values. Copying a line is several times as fast as seeking it, so
    /// unless they are very few it copies the whole table.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Restore(Span<int> table, int[] usual, ReadOnlySpan<int> changed, Span<int> more = default)
    {
        if (changed.Length + more.Length > table.Length / 32)
        {
            // On some processors the C library's copy is far slower between tables that are aligned alike.
            Span<Vector<int>> target = MemoryMarshal.Cast<int, Vector<int>>(table);
            var source = MemoryMarshal.Cast<int, Vector<int>>(usual.AsSpan())[..target.Length];
            for (int at = 0; at < target.Length; at++)
                target[at] = source[at];
            for (int entry = target.Length * Vector<int>.Count; entry < table.Length; entry++)
                table[entry] = usual[entry];
            return;
        }

        foreach (int entry in changed)
            table[entry] = usual[entry];
        foreach (int entry in more)
            table[entry] = usual[entry];
    }

    /// <summary>Starts to fetch the first two lines from a place in a table, which may be past its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch<T>(T[] table, int place)
    {
        if (!Sse.IsSupported)
            return;
        byte* first = (byte*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(table));
        first += (nint)place * Unsafe.SizeOf<T>();
        Sse.Prefetch0(first);
        Sse.Prefetch0(first + 64);
    }
}
