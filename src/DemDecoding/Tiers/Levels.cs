using System.Runtime.CompilerServices;
using DemDecoding.Reduction;
using DemDecoding.Search;
using DemDecoding.Sectors;

namespace DemDecoding.Tiers;

/// <summary>
/// A place for each check: its distance from the first check of its component, with the components laid end to end. In
/// a long memory, a level is about a round. A column spans at most two levels. Immutable, and shared between threads.
/// </summary>
internal sealed class Levels
{
    private const int Unplaced = -1;

    private readonly int[] columnPlaces, partPlaces;

    /// <param name="split">The problem.</param>
    /// <param name="spacing">The empty levels between two components.</param>
    public Levels(SplitProblem split, int spacing)
    {
        OfCheck = new int[split.Whole.CheckCount];
        Array.Fill(OfCheck, Unplaced);
        var crossed = new bool[split.Whole.ColumnCount];
        for (int first = 0, next = 0; first < OfCheck.Length; first++)
        {
            if (OfCheck[first] != Unplaced)
                continue;
            for (int empty = 0; empty < spacing && first > 0; empty++)
                Checks.Close();
            for (Place(first); !Checks.Open.IsEmpty;)
            {
                Widest = Math.Max(Widest, Checks.Open.Length);
                Checks.Close();
                for (int end = Checks.Items.Count; next < end; next++)
                    Spread(split.Whole, Checks.Items[next], crossed);
            }
        }

        (OfColumn, OfPart) = (OfFirstChecks(split.Whole), OfFirstChecks(split.Parts));
        (columnPlaces, partPlaces) = (Places(split.Whole), Places(split.Parts));
    }

    /// <summary>The checks of each level.</summary>
    public IntLists Checks { get; } = new();

    public int[] OfCheck { get; }

    /// <summary>The level of each column's first check.</summary>
    public int[] OfColumn { get; }

    public int[] OfPart { get; }

    public int Count => Checks.Count;

    /// <summary>The most checks in a level.</summary>
    public int Widest { get; }

    public Slabs NewSlabsOfColumns() => new(OfCheck, columnPlaces);

    public Slabs NewSlabsOfParts() => new(OfCheck, partPlaces);

    /// <summary>Lists the checks of the two levels on each side of a stretch, which no column can step over.</summary>
    public void ListBorder(int first, int end, IntList checks)
    {
        checks.Set(Checks.Join(Math.Max(first - 2, 0), first));
        checks.Add(Checks.Join(end, Math.Min(end + 2, Count)));
    }

    /// <summary>Sorts columns into a list for each level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Group(ReadOnlySpan<int> columns, IntLists byLevel, IntList scratch)
    {
        scratch.Clear();
        foreach (int column in columns)
            scratch.Add(OfColumn[column]);
        byLevel.Group(columns, scratch.Span, Count);
    }

    private void Place(int check)
    {
        OfCheck[check] = Checks.Count;
        Checks.Items.Add(check);
    }

    private void Spread(Graph graph, int check, bool[] crossed)
    {
        foreach (int column in graph.Rows.Column(check))
        {
            foreach (int other in crossed[column] ? [] : graph.Checks.Column(column))
            {
                if (OfCheck[other] == Unplaced)
                    Place(other);
            }

            crossed[column] = true;
        }
    }

    private int[] OfFirstChecks(Graph graph)
    {
        var levels = new int[graph.ColumnCount];
        for (int column = 0; column < levels.Length; column++)
            levels[column] = OfCheck[graph.Checks.Column(column)[0]];
        return levels;
    }

    private int[] Places(Graph graph)
    {
        var places = new int[graph.ColumnCount];
        for (int column = 0; column < places.Length; column++)
        {
            int lowest = int.MaxValue, highest = 0;
            foreach (int check in graph.Checks.Column(column))
                (lowest, highest) = (Math.Min(lowest, OfCheck[check]), Math.Max(highest, OfCheck[check]));
            places[column] = lowest + highest;
        }

        return places;
    }
}
