using System.Runtime.CompilerServices;

namespace DemDecoding.Sectors;

/// <summary>
/// For each part, the columns that tie it to a part of the other side. Immutable, and shared between threads.
/// </summary>
internal sealed class Links
{
    private readonly int[] starts;

    /// <param name="partsOf">The one or two parts of each column.</param>
    public Links(SparseBinaryMatrix partsOf)
    {
        starts = new int[partsOf.RowCount + 1];
        for (int column = 0; column < partsOf.ColumnCount; column++)
        {
            if (partsOf.Column(column) is [int first, int second])
                (starts[first + 1], starts[second + 1]) = (starts[first + 1] + 1, starts[second + 1] + 1);
        }

        for (int part = 0; part < partsOf.RowCount; part++)
            starts[part + 1] += starts[part];
        All = new Link[starts[^1]];
        int[] next = starts[..^1];
        for (int column = 0; column < partsOf.ColumnCount; column++)
        {
            if (partsOf.Column(column) is not [int first, int second])
                continue;
            int there = next[first]++, back = next[second]++;
            (All[there], All[back]) = (new Link(column, second, back), new Link(column, first, there));
        }
    }

    public Link[] All { get; }

    /// <summary>Where a part's links begin, and those of the part before it end.</summary>
    public int Start(int part) => starts[part];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Link> Of(int part) => All.AsSpan(starts[part], starts[part + 1] - starts[part]);
}

/// <summary>A column of two parts, as one of them sees it.</summary>
/// <param name="Column">The column.</param>
/// <param name="Partner">The other part.</param>
/// <param name="Reverse">The partner's link to the same column.</param>
internal readonly record struct Link(int Column, int Partner, int Reverse);
