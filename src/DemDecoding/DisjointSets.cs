using System.Runtime.CompilerServices;

namespace DemDecoding;

/// <summary>A union-find forest over small integers. A set is named by its least member.</summary>
internal sealed class DisjointSets
{
    private readonly int[] parents, sizes;

    public DisjointSets(int capacity)
    {
        (parents, sizes) = (new int[capacity], new int[capacity]);
        for (int item = 0; item < capacity; item++)
            Reset(item);
    }

    /// <summary>Makes an item a set of its own. The rest of its old set must be reset too before it is used.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reset(int item) => (parents[item], sizes[item]) = (item, 1);

    /// <remarks>
    /// Most paths are two steps or fewer, and taking those without a test keeps the loop predictable.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(int item)
    {
        int[] forest = parents;
        int root = forest[forest[item]];
        while (forest[root] != root)
            root = forest[root] = forest[forest[root]];
        return forest[item] = root;
    }

    /// <summary>The same as <see cref="Join"/>, unless two of the sets are full. It overwrites the items.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryJoin(Span<int> items, int capacity)
    {
        int full = -1;
        foreach (ref int item in capacity < parents.Length ? items : [])
        {
            if (sizes[item = Find(item)] < capacity)
                continue;
            if (full >= 0 && full != item)
                return false;
            full = item;
        }

        Join(items);
        return true;
    }

    /// <summary>Joins the sets of one or more items.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Join(ReadOnlySpan<int> items)
    {
        int root = Find(items[0]);
        foreach (int item in items[1..])
        {
            // The lesser of the two, without the branch that Math.Min would take.
            int other = Find(item), least = other + (root - other & root - other >> 31);
            sizes[least] = sizes[root] + sizes[other] * (root == other ? 0 : 1);
            root = parents[root] = parents[other] = least;
        }
    }
}
