namespace DemDecoding.Sectors;

/// <summary>For each component, the columns that tie it to a component of the other graph. Immutable.</summary>
internal sealed class Hyperedges
{
    private readonly int[] starts;

    /// <param name="componentsOf">The components of each column. The first columns are those components.</param>
    public Hyperedges(SparseBinaryMatrix componentsOf)
    {
        int count = componentsOf.RowCount;
        starts = new int[count + 1];
        foreach (int component in componentsOf.RowIndices.AsSpan(count))
            starts[component + 1]++;
        for (int component = 0; component < count; component++)
            starts[component + 1] += starts[component];
        All = new Hyperedge[starts[^1]];
        int[] next = starts[..^1];
        for (int column = count; column < componentsOf.ColumnCount; column++)
        {
            var (first, second) = (componentsOf.Column(column)[0], componentsOf.Column(column)[1]);
            int there = next[first]++, back = next[second]++;
            (All[there], All[back]) = (new Hyperedge(column, second, back), new Hyperedge(column, first, there));
        }
    }

    public Hyperedge[] All { get; }

    /// <summary>Where a component's hyperedges begin, and those of the component before it end.</summary>
    public int Start(int component) => starts[component];

    public ReadOnlySpan<Hyperedge> Of(int component) =>
        All.AsSpan(starts[component], starts[component + 1] - starts[component]);
}

/// <summary>A Y-type hyperedge as one component sees it. The reverse is its place among its partner's.</summary>
internal readonly record struct Hyperedge(int Column, int Partner, int Reverse);
