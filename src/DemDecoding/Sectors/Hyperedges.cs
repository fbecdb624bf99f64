using System.Runtime.CompilerServices;

namespace DemDecoding.Sectors;

/// <summary>
/// For each component, the columns that tie it to a component of the other graph. Immutable, and shared between
/// threads.
/// </summary>
internal sealed class Hyperedges
{
    private readonly int[] starts;

    /// <param name="componentsOf">The one or two components of each column.</param>
    public Hyperedges(SparseBinaryMatrix componentsOf)
    {
        starts = new int[componentsOf.RowCount + 1];
        for (int column = 0; column < componentsOf.ColumnCount; column++)
        {
            if (componentsOf.Column(column) is [int first, int second])
                (starts[first + 1], starts[second + 1]) = (starts[first + 1] + 1, starts[second + 1] + 1);
        }

        for (int component = 0; component < componentsOf.RowCount; component++)
            starts[component + 1] += starts[component];
        All = new Hyperedge[starts[^1]];
        int[] next = starts[..^1];
        for (int column = 0; column < componentsOf.ColumnCount; column++)
        {
            if (componentsOf.Column(column) is not [int first, int second])
                continue;
            int there = next[first]++, back = next[second]++;
            (All[there], All[back]) = (new Hyperedge(column, second, back), new Hyperedge(column, first, there));
        }
    }

    public Hyperedge[] All { get; }

    /// <summary>Where a component's hyperedges begin, and those of the component before it end.</summary>
    public int Start(int component) => starts[component];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Hyperedge> Of(int component) =>
        All.AsSpan(starts[component], starts[component + 1] - starts[component]);
}

/// <summary>A column of two components, as one of them sees it.</summary>
/// <param name="Column">The column.</param>
/// <param name="Partner">The other component.</param>
/// <param name="Reverse">The partner's hyperedge to the same column.</param>
internal readonly record struct Hyperedge(int Column, int Partner, int Reverse);
