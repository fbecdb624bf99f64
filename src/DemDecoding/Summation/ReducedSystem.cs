using DemDecoding.Graphs;

namespace DemDecoding.Summation;

/// <summary>
/// The columns to sum over, with their checks numbered afresh. It is stated relative to a known correction: choosing a
/// column toggles it there, so no check is violated, and a column of that correction has a negative weight.
/// </summary>
internal sealed class ReducedSystem(Graph graph)
{
    private readonly DistinctList columns = new(graph.ColumnCount), names = new(graph.CheckCount);
    private readonly int[] numbers = new int[graph.CheckCount];

    /// <summary>The graph's number for each column.</summary>
    public ReadOnlySpan<int> Columns => columns.Span;

    public IntList Weights { get; } = new();

    /// <summary>The checks of each column. An edge is a place among the items of these lists.</summary>
    public IntLists Checks { get; } = new();

    /// <summary>The graph's number for each check.</summary>
    public ReadOnlySpan<int> CheckNames => names.Span;

    public int CheckCount => names.Count;

    /// <summary>Takes each column that the scope allows, once. It returns how many are among the pinned.</summary>
    public int Load(Solution known, ReadOnlySpan<int> pinned, ReadOnlySpan<int> others, scoped SumScope scope)
    {
        columns.Clear();
        foreach (int column in pinned)
            columns.Add(column, scope.Allows(column, known));
        int pinnedCount = columns.Count;
        foreach (int column in others)
            columns.Add(column, scope.Allows(column, known));

        Weights.Clear();
        Checks.Clear();
        foreach (int column in Columns)
        {
            Weights.Add(known.Excess(column));
            Checks.Add(graph.Checks.Column(column));
        }

        names.Clear();
        names.Add(Checks.Items.Span);
        names.Number(numbers);
        foreach (ref int check in Checks.Items.Span)
            check = numbers[check];
        return pinnedCount;
    }
}
