using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DemDecoding.Graphs;

/// <summary>
/// A list for each check or column, as an origin and a stencil: items whose numbers are counted from that origin. A
/// code's lattice and its rounds repeat a few stencils. Each is stored once, so they stay in the processor's cache
/// however long the model is.
/// </summary>
internal readonly struct Stencils<T>(StencilBuilder<T> built)
    where T : unmanaged
{
    private readonly PeriodicTable placements = new(MemoryMarshal.Cast<Placement, long>(built.Placements));
    private readonly int[] ends = built.Ends.ToArray();

    /// <summary>The stencils end to end, and a spare item on each side. The empty one begins at 0.</summary>
    public T[] Items { get; } = built.Items.ToArray();

    public Placement this[int list]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            long both = placements[list];
            return new Placement(Origin: (int)both, Start: (int)(both >> 32));
        }
    }

    /// <summary>Where the stencil that begins at a place ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int End(int start) => ends[start];
}

/// <summary>A list's origin, and where its stencil begins.</summary>
internal readonly record struct Placement(int Origin, int Start)
{
    /// <summary>An offset past the end of any model, which a minimum turns into padding.</summary>
    public const int Beyond = 1 << 30;
}
