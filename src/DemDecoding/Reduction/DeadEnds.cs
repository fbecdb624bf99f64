using System.Runtime.CompilerServices;
using DemDecoding.Graphs;

namespace DemDecoding.Reduction;

/// <summary>Drops the columns that no solution can use: those that are alone at a check which did not fire.</summary>
/// <remarks>Unchecked: the checks of a record are at most the count. No pass reads what it writes.</remarks>
internal sealed unsafe class DeadEnds(PackedColumns matrix)
{
    private readonly int[] firstTouch = new int[matrix.CheckCount + 1], lastTouch = new int[matrix.CheckCount + 1];

    /// <summary>Moves the other columns to the front, in order, and returns them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<Quad> Drop(Span<Quad> quads, ReadOnlySpan<int> syndrome)
    {
        bool wide = matrix.HasHyperedges;
        fixed (int* first = firstTouch, last = lastTouch)
        fixed (Quad* all = quads)
        {
            for (int up = 0, down = quads.Length - 1; down >= 0; up++, down--)
            {
                Quad* early = all + down, late = all + up;
                first[early->A] = first[early->B] = down;
                last[late->A] = last[late->B] = up;
                if (!wide)
                    continue;
                first[early->C] = first[early->D] = down;
                last[late->C] = last[late->D] = up;
            }

            foreach (int check in syndrome)
                first[check] = -1;
            first[matrix.CheckCount] = -1;

            int kept = 0, end = 0, shared = -1;
            for (Quad* quad = all; quad < all + quads.Length; quad++)
            {
                shared &= (first[quad->A] - last[quad->A]) & (first[quad->B] - last[quad->B]);
                if (wide)
                    shared &= (first[quad->C] - last[quad->C]) & (first[quad->D] - last[quad->D]);
                all[end++] = *quad;
                if (!quad->IsLast)
                    continue;
                end = kept += end - kept & shared >> 31;
                shared = -1;
            }

            return quads[..kept];
        }
    }
}
