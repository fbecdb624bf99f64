using System.Runtime.CompilerServices;

namespace DemDecoding.Graphs;

/// <summary>The columns that RSR keeps, each once, to be handed on likeliest first.</summary>
internal sealed class Shortlist(int columnCount)
{
    /// <summary>Beliefs are sorted to half a bit, from 8 bits for a column to 24 against it.</summary>
    public const int Ranks = 64;

    private const int RankSize = Weight.Bit / 2, Surest = -8 * Weight.Bit;

    private readonly DistinctList columns = new(columnCount);
    private readonly IntLists sorted = new();
    private readonly int[] ranks = Scratch.Room(columnCount + 1);

    public int Count => columns.Count;

    public ReadOnlySpan<int> Columns => columns.Span;

    /// <summary>The rank of each of the <see cref="Columns"/>, from 0 for the likeliest.</summary>
    public ReadOnlySpan<int> RanksOfColumns => ranks.AsSpan(0, Count);

    public bool Contains(int column) => columns.Contains(column);

    public bool ContainsAny(ReadOnlySpan<int> some)
    {
        bool any = false;
        foreach (int column in some)
            any |= Contains(column);
        return any;
    }

    public void Clear() => columns.Clear();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int column, int belief, bool wanted = true)
    {
        ranks[Count] = Rank(belief);
        columns.Add(column, wanted);
    }

    [MethodImpl(Kernel.Options)]
    public void Add(ReadOnlySpan<int> more, int[] beliefs)
    {
        int before = Count;
        columns.Add(more);
        var added = Columns[before..];
        var labels = ranks.AsSpan(before, added.Length);
        for (int at = 0; at < added.Length; at++)
            labels[at] = Rank(beliefs[added[at]]);
    }

    /// <summary>Adds columns that all have one belief.</summary>
    public void AddAt(ReadOnlySpan<int> more, int belief)
    {
        int before = Count;
        columns.Add(more);
        ranks.AsSpan(before..Count).Fill(Rank(belief));
    }

    public ReadOnlySpan<int> LikeliestFirst()
    {
        sorted.Group(Columns, RanksOfColumns, Ranks);
        return sorted.Items.Span;
    }

    /// <remarks>Math.Clamp would branch.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Rank(int belief)
    {
        int height = belief - Surest, spare = Ranks - 1 - (int)((uint)(height & ~(height >> 31)) / RankSize);
        return Ranks - 1 - (spare & ~(spare >> 31));
    }
}
