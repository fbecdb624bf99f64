using System.Numerics;
using System.Runtime.CompilerServices;
using DemDecoding.Graphs;

namespace DemDecoding.Reduction;

/// <summary>
/// Cuts a long reduced system between layers that none of its columns joins. The slabs share no check, and solving them
/// in order reads the problem's tables from front to back, where likeliest first would jump all over them.
/// </summary>
internal sealed class Slabs(LayeredGraph graph)
{
    /// <summary>A shorter system is not worth cutting.</summary>
    public const int LongSystem = 4 * LeastColumns;

    /// <summary>The columns that repay setting up an elimination and a search.</summary>
    private const int LeastColumns = 128;

    private readonly IntList places = new(), tally = new();
    private readonly IntLists columns = new();

    public int Count => Syndromes.Count;

    public IntLists Syndromes { get; } = new();

    /// <summary>A slab's columns, likeliest first.</summary>
    public ReadOnlySpan<int> Columns(int slab) => columns.Join(slab * Shortlist.Ranks, (slab + 1) * Shortlist.Ranks);

    /// <param name="shortlist">At least <see cref="LongSystem"/> columns.</param>
    /// <param name="syndrome">The violated checks.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Split(Shortlist shortlist, ReadOnlySpan<int> syndrome)
    {
        ReadOnlySpan<int> listed = shortlist.Columns, ranks = shortlist.RanksOfColumns;
        int[] placeOfColumn = graph.Places, layerOfCheck = graph.Layers.OfCheck;
        places.Clear();
        var labels = places.Extend(listed.Length + syndrome.Length);
        for (int index = 0; index < listed.Length; index++)
            labels[index] = placeOfColumn[listed[index]];
        for (int index = 0; index < syndrome.Length; index++)
            labels[listed.Length + index] = 2 * layerOfCheck[syndrome[index]];

        int count = Number(labels);
        for (int index = 0; index < ranks.Length; index++)
            labels[index] = labels[index] * Shortlist.Ranks + ranks[index];
        columns.Group(listed, labels[..listed.Length], count * Shortlist.Ranks);
        Syndromes.Group(syndrome, labels[listed.Length..], count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Least, int Most) Extremes(ReadOnlySpan<int> values)
    {
        Vector<int> low = new(values[^Vector<int>.Count..]), high = low;
        for (; values.Length > Vector<int>.Count; values = values[Vector<int>.Count..])
            (low, high) = (Vector.Min(low, new(values)), Vector.Max(high, new(values)));
        var (least, most) = (low[0], high[0]);
        for (int lane = 1; lane < Vector<int>.Count; lane++)
            (least, most) = (Math.Min(least, low[lane]), Math.Max(most, high[lane]));
        return (least, most);
    }

    /// <summary>Replaces each place by its slab, and returns the number of slabs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Number(Span<int> labels)
    {
        var (first, last) = Extremes(labels);
        tally.Clear();
        var atPlace = tally.Extend(last - first + 1);
        atPlace.Clear();
        foreach (int place in labels)
            atPlace[place - first]++;

        int slab = 0;
        for (int at = 0, size = 0; at < atPlace.Length; at++)
        {
            if (size >= LeastColumns && atPlace[at] == 0 && (first + at) % 2 == 1)
                (slab, size) = (slab + 1, 0);
            (size, atPlace[at]) = (size + atPlace[at], slab);
        }

        foreach (ref int label in labels)
            label = atPlace[label - first];
        return slab + 1;
    }
}
