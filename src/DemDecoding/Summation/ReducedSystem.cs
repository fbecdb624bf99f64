using System.Runtime.CompilerServices;
using DemDecoding.Graphs;

namespace DemDecoding.Summation;

/// <summary>
/// The columns to sum over, with their checks numbered afresh. It is stated relative to a known correction: choosing a
/// column toggles it there, so no check is violated, and a column of that correction has a negative weight.
/// </summary>
internal sealed class ReducedSystem(Graph graph)
{
    private readonly Marks isNumbered = new(graph.CheckCount);
    private readonly int[] numbers = new int[graph.CheckCount];

    /// <summary>The graph's number for each column.</summary>
    public IntList Columns { get; } = new();

    public IntList Weights { get; } = new();

    /// <summary>The checks of each column. An edge is a place among the items of these lists.</summary>
    public IntLists Checks { get; } = new();

    /// <summary>The graph's number for each check.</summary>
    public IntList CheckNames { get; } = new();

    public int CheckCount => CheckNames.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReducedSystem Load(ReadOnlySpan<int> columns, ReadOnlySpan<int> weights)
    {
        Columns.Set(columns);
        Weights.Set(weights);
        Checks.Clear();
        foreach (int column in columns)
        {
            var checks = graph.Checks.Column(column);
            var room = Checks.Items.Extend(checks.Length);
            for (int at = 0; at < room.Length; at++)
                room[at] = checks[at];
            Checks.Close();
        }

        CheckNames.Clear();
        isNumbered.Clear();
        var (count, marks, numberOf) = (0, isNumbered, numbers);
        var names = CheckNames.Extend(Checks.Items.Count + 1);
        foreach (int check in Checks.Items.Span)
            count += marks.Add(names[count] = check) ? 1 : 0;
        CheckNames.Truncate(count);
        for (int number = 0; number < count; number++)
            numberOf[names[number]] = number;
        foreach (ref int check in Checks.Items.Span)
            check = numberOf[check];
        return this;
    }
}
