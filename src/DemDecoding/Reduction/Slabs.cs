using DemDecoding.Graphs;

namespace DemDecoding.Reduction;

/// <summary>
/// Cuts a long reduced system between layers that none of its columns joins. The slabs share no check, and solving them
/// in order reads the problem's tables from front to back, where likeliest first would jump all over them.
/// </summary>
internal sealed class Slabs(Layers layers)
{
    /// <summary>The columns that repay setting up a search. A system shorter than four such is not cut.</summary>
    private const int LeastColumns = 128;

    private readonly IntList places = new(), tally = new();
    private readonly IntLists columns = new();

    public IntLists Syndromes { get; } = new();

    /// <summary>A slab's columns, likeliest first.</summary>
    public ReadOnlySpan<int> Columns(int slab) => columns.Join(slab * Shortlist.Ranks, (slab + 1) * Shortlist.Ranks);

    /// <summary>Returns the number of slabs.</summary>
    public int Split(Shortlist kept, ReadOnlySpan<int> syndrome)
    {
        ReadOnlySpan<int> listed = kept.Columns, ranks = kept.RanksOfColumns;
        if (listed.Length < 4 * LeastColumns)
        {
            columns.Group(listed, ranks, Shortlist.Ranks);
            Syndromes.Clear();
            Syndromes.Add(syndrome);
            return 1;
        }

        places.Clear();
        var labels = places.Extend(listed.Length + syndrome.Length);
        for (int index = 0; index < listed.Length; index++)
            labels[index] = layers.PlaceOf(listed[index]);
        for (int index = 0; index < syndrome.Length; index++)
            labels[listed.Length + index] = 2 * layers.OfCheck[syndrome[index]];
        int count = Number(labels);
        for (int index = 0; index < ranks.Length; index++)
            labels[index] = labels[index] * Shortlist.Ranks + ranks[index];
        columns.Group(listed, labels[..listed.Length], count * Shortlist.Ranks);
        Syndromes.Group(syndrome, labels[listed.Length..], count);
        return count;
    }

    /// <summary>Replaces each place by its slab, and returns the number of slabs.</summary>
    private int Number(Span<int> labels)
    {
        var (first, last, slab) = (int.MaxValue, 0, 0);
        foreach (int place in labels)
            (first, last) = (Math.Min(first, place), Math.Max(last, place));
        tally.Clear();
        var atPlace = tally.Extend(last - first + 1);
        atPlace.Clear();
        foreach (int place in labels)
            atPlace[place - first]++;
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
