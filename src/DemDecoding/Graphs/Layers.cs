using System.Runtime.CompilerServices;

namespace DemDecoding.Graphs;

/// <summary>
/// The one way in which a model is cut up. A check's layer is its distance in a breadth-first search, with unconnected
/// graphs laid end to end. In a long memory, a layer is about a round. A column spans at most two layers, and a
/// window is a range of them. Immutable, and shared between threads.
/// </summary>
internal sealed class Layers
{
    private const int Unplaced = -1;

    private readonly IntLists checks = new();
    private readonly PeriodicTable places;

    /// <param name="graph">The whole problem.</param>
    /// <param name="buffer">The layers that a window adds on each side of what is uncertain.</param>
    public Layers(Graph graph, int buffer)
    {
        (Buffer, OfCheck) = (buffer, new int[graph.CheckCount]);
        Array.Fill(OfCheck, Unplaced);
        var crossed = new bool[graph.ColumnCount];
        for (int first = 0, next = 0; first < OfCheck.Length; first++)
        {
            if (OfCheck[first] != Unplaced)
                continue;
            for (int empty = 0; empty < buffer && first > 0 && !graph.Rows.Column(first).IsEmpty; empty++)
                checks.Close();
            for (Place(first); !checks.Open.IsEmpty;)
            {
                WindowChecks = Math.Max(WindowChecks, (long)checks.Open.Length * 4 * buffer);
                checks.Close();
                for (int end = checks.Items.Count; next < end; next++)
                    Spread(graph, checks.Items[next], crossed);
            }
        }

        var places = new long[graph.ColumnCount];
        for (int column = 0; column < places.Length; column++)
        {
            int lowest = int.MaxValue, highest = 0;
            foreach (int check in graph.Checks.Column(column))
                (lowest, highest) = (Math.Min(lowest, OfCheck[check]), Math.Max(highest, OfCheck[check]));
            places[column] = lowest + highest;
        }

        this.places = new PeriodicTable(places);
    }

    public int[] OfCheck { get; }

    public int Count => checks.Count;

    public int Buffer { get; }

    /// <summary>The most checks of a window, whose two buffers are at least half of it.</summary>
    public long WindowChecks { get; }

    /// <summary>The share of the model that such a window covers.</summary>
    public double WindowShare => Math.Min((double)WindowChecks / Math.Max(OfCheck.Length, 1), 1);

    /// <summary>The whole windows that fit, and at least 1. Inverting the share could round one away.</summary>
    public int WindowCount => (int)Math.Max(OfCheck.Length / Math.Max(WindowChecks, 1), 1);

    /// <summary>A column's lowest layer plus its highest, which is odd if it spans two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PlaceOf(int column) => (int)places[column];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int OfColumn(int column) => PlaceOf(column) >> 1;

    /// <summary>The window for some uncertain layers.</summary>
    public Range Around(int first, int last, int buffer) =>
        Math.Max(first - buffer, 0)..Math.Min(last + 1 + buffer, Count);

    /// <summary>For each layer and for the end, the sum of an amount over the columns that begin before it.</summary>
    public double[] SumsBefore(ReadOnlySpan<double> amounts)
    {
        var sums = new double[Count + 1];
        for (int column = 0; column < amounts.Length; column++)
            sums[OfColumn(column) + 1] += amounts[column];
        for (int layer = 0; layer < Count; layer++)
            sums[layer + 1] += sums[layer];
        return sums;
    }

    /// <summary>Whether a window holds all of some checks.</summary>
    public bool Holds(Range window, ReadOnlySpan<int> some)
    {
        var (first, count) = window.GetOffsetAndLength(Count);
        bool all = true;
        foreach (int check in some)
            all &= (uint)(OfCheck[check] - first) < count;
        return all;
    }

    /// <summary>Lists the checks of the two layers on each side of a window, which no column can step over.</summary>
    public void ListBorder(Range window, IntList border)
    {
        var (first, count) = window.GetOffsetAndLength(Count);
        border.Set(checks.Join(Math.Max(first - 2, 0), first));
        border.Add(checks.Join(first + count, Math.Min(first + count + 2, Count)));
    }

    private void Place(int check)
    {
        OfCheck[check] = checks.Count;
        checks.Items.Add(check);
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
}
