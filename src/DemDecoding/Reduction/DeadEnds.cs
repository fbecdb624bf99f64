using System.Runtime.CompilerServices;
using DemDecoding.Graphs;

namespace DemDecoding.Reduction;

/// <summary>Drops the columns that no solution can use: those that are alone at a check which did not fire.</summary>
/// <remarks>Unchecked: the checks of a record are at most the count. No pass reads what it writes.</remarks>
internal sealed unsafe class DeadEnds(PackedColumns matrix)
{
    private readonly (int First, int Last)[] touches = new (int, int)[matrix.CheckCount + 1];

    /// <summary>Moves the other columns to the front, in order, and returns them.</summary>
    [MethodImpl(Kernel.Options)]
    public Span<Quad> Drop(Span<Quad> quads, ReadOnlySpan<int> syndrome)
    {
        bool wide = matrix.HasHyperedges;
        fixed ((int First, int Last)* at = touches)
        fixed (Quad* all = quads)
        {
            for (int up = 0, down = quads.Length - 1; down >= 0; up++, down--)
            {
                Quad* early = all + down, late = all + up;
                at[early->A].First = at[early->B].First = down;
                at[late->A].Last = at[late->B].Last = up;
                if (!wide)
                    continue;
                at[early->C].First = at[early->D].First = down;
                at[late->C].Last = at[late->D].Last = up;
            }

            foreach (int check in syndrome)
                at[check].First = -1;
            at[matrix.CheckCount].First = -1;

            int kept = 0, end = 0, shared = -1;
            for (Quad* quad = all; quad < all + quads.Length; quad++)
            {
                shared &= (at[quad->A].First - at[quad->A].Last) & (at[quad->B].First - at[quad->B].Last);
                if (wide)
                    shared &= (at[quad->C].First - at[quad->C].Last) & (at[quad->D].First - at[quad->D].Last);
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
