using System.Runtime.CompilerServices;

namespace DemDecoding.Gauges;

/// <summary>Adds gauges to a sum of events and columns until none of the checks that they clear is left.</summary>
internal sealed class GaugeSum(GaugeFixing fixing)
{
    private readonly SparseBinaryMatrix matrix = fixing.Source.Checks;
    private readonly ParitySet checks = new(fixing.Source.Checks.RowCount);
    private readonly ParitySet columns = new(fixing.Source.Checks.ColumnCount);
    private readonly PriorityQueue<int, int> pending = new();
    private readonly IntList left = new();

    /// <summary>The columns of the last sum, with its gauges.</summary>
    public ReadOnlySpan<int> Columns => columns.Span;

    /// <summary>Returns the checks that are left, in increasing order.</summary>
    [MethodImpl(Kernel.Options)]
    public ReadOnlySpan<int> Clear(ReadOnlySpan<int> events, ReadOnlySpan<int> chosen)
    {
        checks.Clear();
        columns.Clear();
        Toggle(events);
        Add(chosen);
        while (pending.TryDequeue(out int check, out _))
        {
            if (checks.Contains(check))
                Add(fixing.Clearing(check));
        }

        left.Set(checks.Span);
        left.Span.Sort();
        return left.Span;
    }

    private void Add(ReadOnlySpan<int> more)
    {
        columns.Toggle(more);
        foreach (int column in more)
            Toggle(matrix.Column(column));
    }

    private void Toggle(ReadOnlySpan<int> flipped)
    {
        foreach (int check in flipped)
        {
            checks.Toggle(check);
            if (checks.Contains(check) && !fixing.Clearing(check).IsEmpty)
                pending.Enqueue(check, check);
        }
    }
}
