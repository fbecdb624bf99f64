using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DemDecoding;

/// <summary>A long model's tables outgrow the processor's cache, and a shot reads a little here and there.</summary>
internal static class Cache
{
    /// <summary>
    /// Gives some entries of a table their usual values. Copying a line is several times as fast as seeking it, so
    /// unless they are very few it copies the table, up to an end past which none needs it.
    /// </summary>
    [MethodImpl(Kernel.Options)]
    public static void Restore(int[] table, int[] usual, int end, ReadOnlySpan<int> changed, Span<int> more = default)
    {
        if (changed.Length + more.Length > end / 32)
        {
            // On some processors the C library's copy is far slower between tables that are aligned alike.
            Span<Vector<int>> target = MemoryMarshal.Cast<int, Vector<int>>(table.AsSpan(0, end));
            var source = MemoryMarshal.Cast<int, Vector<int>>(usual.AsSpan())[..target.Length];
            for (int at = 0; at < target.Length; at++)
                target[at] = source[at];
            for (int entry = target.Length * Vector<int>.Count; entry < end; entry++)
                table[entry] = usual[entry];
            return;
        }

        foreach (int entry in changed)
            table[entry] = usual[entry];
        foreach (int entry in more)
            table[entry] = usual[entry];
    }
}
