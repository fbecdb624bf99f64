using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DemDecoding.Graphs;

/// <summary>
/// A table with an entry for each check or column. In a long model the entries repeat, but for a term that grows with
/// the rounds. So each block of them is stored as its first and a shared stencil, and the table stays in the cache.
/// </summary>
internal readonly struct PeriodicTable
{
    private const int BlockShift = 4, BlockSize = 1 << BlockShift;

    private readonly Placement[] blocks;
    private readonly long[] differences;

    /// <param name="entries">Only their low 32 bits may have a term that grows.</param>
    public PeriodicTable(ReadOnlySpan<long> entries)
    {
        var builder = new StencilBuilder<long>(entries.Length / BlockSize + 1);
        for (int first = 0; first < entries.Length; first += BlockSize)
        {
            int origin = (int)entries[first];
            for (int index = first; index < first + BlockSize; index++)
                builder.Add(index < entries.Length ? entries[index] - origin : 0);
            builder.Close(origin);
        }

        (blocks, differences) = (builder.Placements.ToArray(), builder.Items.ToArray());
    }

    /// <remarks>Unchecked, within a block: every stencil is a whole one.</remarks>
    public long this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            var (origin, start) = blocks[index >> BlockShift];
            ref long first = ref MemoryMarshal.GetArrayDataReference(differences);
            return origin + Unsafe.Add(ref first, (uint)(start + (index & BlockSize - 1)));
        }
    }
}
