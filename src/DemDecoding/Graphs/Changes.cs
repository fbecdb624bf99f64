namespace DemDecoding.Graphs;

/// <summary>How much lighter some columns have become. A column may be listed more than once.</summary>
internal readonly ref struct Changes(ReadOnlySpan<int> columns, Span<int> savings)
{
    public ReadOnlySpan<int> Columns { get; } = columns;

    public Span<int> Savings { get; } = savings;
}
