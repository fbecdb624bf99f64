using System.Runtime.CompilerServices;
using DemDecoding.Graphs;

namespace DemDecoding.Summation;

/// <summary>
/// The columns to sum over, with their checks numbered afresh. It is stated relative to a known correction: choosing a
/// column toggles it there, so no check is violated, and a column of that correction has a negative weight.
/// </summary>
internal sealed class ReducedSystem(Graph graph)
{
    private readonly Marks isListed = new(graph.ColumnCount);
    private readonly CheckSlots slots = new(graph.Packed);

    /// <summary>The graph's number for each column.</summary>
    public IntList Columns { get; } = new();

    public IntList Weights { get; } = new();

    /// <summary>The checks of each column. An edge is a place among the items of these lists.</summary>
    public IntLists Checks { get; } = new();

    /// <summary>The graph's number for each check.</summary>
    public ReadOnlySpan<int> CheckNames => slots.Checks;

    public int CheckCount => slots.Count;

    /// <summary>Takes each column that the scope allows, once. It returns how many are among the pinned.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Load(Solution known, ReadOnlySpan<int> pinned, ReadOnlySpan<int> others, scoped SumScope scope)
    {
        isListed.Clear();
        Columns.Clear();
        Weights.Clear();
        Checks.Clear();
        Add(pinned, known, scope);
        int pinnedCount = Columns.Count;
        Add(others, known, scope);

        slots.Clear();
        slots.Add(Checks.Items.Span);
        int[] slotOf = slots.Number();
        foreach (ref int check in Checks.Items.Span)
            check = slotOf[check];
        return pinnedCount;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(ReadOnlySpan<int> columns, Solution known, scoped SumScope scope)
    {
        foreach (int column in columns)
        {
            if (!isListed.Add(column) || !scope.Allows(column, known))
                continue;
            Columns.Add(column);
            Weights.Add(known.Excess(column));
            Checks.Add(graph.Checks.Column(column));
        }
    }
}
