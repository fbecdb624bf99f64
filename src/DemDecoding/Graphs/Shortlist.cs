using System.Runtime.CompilerServices;

namespace DemDecoding.Graphs;

/// <summary>The columns that RSR keeps, each once, to be handed on likeliest first.</summary>
internal sealed class Shortlist(int columnCount)
{
    /// <summary>Beliefs are sorted to half a bit, from 8 bits for a column to 24 against it.</summary>
    public const int Ranks = 64;

    private const int RankSize = Weight.Bit / 2, Surest = -8 * Weight.Bit;

    private readonly Marks listed = new(columnCount);
    private readonly IntLists sorted = new();
    private int[] columns = new int[16], ranks = new int[16];

    public int Count { get; private set; }

    public ReadOnlySpan<int> Columns => columns.AsSpan(0, Count);

    /// <summary>The rank of each of the <see cref="Columns"/>, from 0 for the likeliest.</summary>
    public ReadOnlySpan<int> RanksOfColumns => ranks.AsSpan(0, Count);

    public bool Contains(int column) => listed.Contains(column);

    public void Clear()
    {
        Count = 0;
        listed.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int column, int belief, bool wanted = true)
    {
        Reserve(1);
        (columns[Count], ranks[Count]) = (column, Rank(belief));
        Count += listed.Add(column, wanted) ? 1 : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<int> more, int[] beliefs)
    {
        Reserve(more.Length);
        var (count, items, labels, marks) = (Count, columns, ranks, listed);
        foreach (int column in more)
        {
            (items[count], labels[count]) = (column, Rank(beliefs[column]));
            count += marks.Add(column) ? 1 : 0;
        }

        Count = count;
    }

    /// <summary>Adds columns after all the others, in the order given.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddAt(ReadOnlySpan<int> more, int belief)
    {
        foreach (int column in more)
            Add(column, belief);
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Reserve(int more)
    {
        Scratch.Reserve(ref columns, Count + more);
        Scratch.Reserve(ref ranks, Count + more);
    }
}
