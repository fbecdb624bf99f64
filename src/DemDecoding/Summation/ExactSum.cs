using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using DemDecoding.Graphs;

namespace DemDecoding.Summation;

/// <summary>
/// The odds of every class, where a model's states are so few that a table can hold them all. That is a hundred times
/// as fast as a beam that drops none. A state's index has a bit for each observable, and above those one for each open
/// check. Immutable, and shared between threads.
/// </summary>
internal sealed class ExactSum
{
    private const int Lanes = 4;

    private readonly List<(int Column, int Bits, int Mask)> steps = [];

    /// <summary>The bits whose checks close after each step. The highest bit moves into the place of each.</summary>
    private readonly IntLists closed = new();
    private readonly Graph graph;
    private readonly int observables;
    private int mostBits;

    private ExactSum(Graph graph, int observables) => (this.graph, this.observables) = (graph, observables);

    /// <summary>The states of all steps together.</summary>
    public long States { get; private set; }

    /// <summary>Plans the sum, or returns null if its steps together have more than this many states.</summary>
    public static ExactSum? Within(long states, Graph graph, int observables)
    {
        // At the least, a column's own checks are open at its step.
        long least = 1L << Math.Min(observables, 62);
        for (int column = 0; column < graph.ColumnCount && least <= states; column++)
            least += 1L << Math.Min(observables + graph.Checks.Column(column).Length, 62);
        if (least > states)
            return null;
        int[] all = [.. Enumerable.Range(0, graph.ColumnCount)];
        var system = new ReducedSystem(graph);
        system.Load(new Solution(graph, new int[all.Length]), all, [], new SumScope([]));
        var order = new ColumnOrder().Of(system, new ReducedPropagation().Run(system, 0, 0), int.MaxValue, 0);
        var sum = new ExactSum(graph, observables);
        return sum.Plan(order, states) ? sum : null;
    }

    /// <summary>The odds of each class relative to a correction's, by the observables in which it differs.</summary>
    /// <remarks>The result is in the scratch table.</remarks>
    public ReadOnlySpan<double> Run(Solution known, scoped SumScope scope, scoped ref double[] scratch)
    {
        Scratch.Reserve(ref scratch, Math.Max(1 << Math.Max(mostBits, observables), Lanes));
        var (table, size) = (scratch, 1 << observables);
        table.AsSpan(0, Math.Max(size, Lanes)).Clear();
        table[0] = 1;
        for (int step = 0; step < steps.Count; step++)
        {
            var (column, bits, mask) = steps[step];
            table.AsSpan(size, Math.Max(1 << bits, Lanes) - size).Clear();
            size = 1 << bits;
            if (scope.Allows(column, known))
                Mix(table.AsSpan(0, Math.Max(size, Lanes)), mask, 1, Weight.ToExactOdds(known.Excess(column)));
            foreach (int bit in closed[step])
                Close(table, 1 << bit, size /= 2);
        }

        table.AsSpan(size, Math.Max(Lanes - size, 0)).Clear();
        foreach (var error in scope.Undetectable)
            Mix(table.AsSpan(0, Math.Max(size, Lanes)), (int)error.Signature, 1 - error.Prior, error.Prior);
        return table.AsSpan(0, size);
    }

    /// <summary>Each state becomes a mixture of itself and the one that differs from it by a mask.</summary>
    [MethodImpl(Kernel.Options)]
    private static void Mix(Span<double> table, int mask, double stays, double goes)
    {
        var vectors = MemoryMarshal.Cast<double, Vector256<double>>(table);
        var order = Vector256<int>.Indices ^ Vector256.Create(mask % Lanes * 2);
        int far = mask / Lanes, top = far == 0 ? vectors.Length : 1 << int.Log2(far);
        for (int start = 0; start < vectors.Length; start += 2 * top)
        {
            for (int at = start; at < start + top; at++)
            {
                Vector256<double> one = vectors[at], other = vectors[at ^ far];
                vectors[at] = one * stays + Vector256.ShuffleNative(other.AsInt32(), order).AsDouble() * goes;
                vectors[at ^ far] = other * stays + Vector256.ShuffleNative(one.AsInt32(), order).AsDouble() * goes;
            }
        }
    }

    /// <summary>Keeps the states that have a bit clear, in the lower half of the table.</summary>
    private static void Close(Span<double> table, int bit, int half)
    {
        for (int start = bit; start < half; start += 2 * bit)
        {
            for (int at = start; at < start + bit; at++)
                table[at] = table[half + at - bit];
        }
    }

    private bool Plan(ReadOnlySpan<int> order, long states)
    {
        List<int> open = [];
        int[] left = [.. Enumerable.Range(0, graph.CheckCount).Select(check => graph.Rows.Column(check).Length)];
        foreach (int column in order)
        {
            int[] checks = [.. graph.Checks.Column(column)];
            open.AddRange([.. checks.Except(open)]);
            int bits = observables + open.Count, mask = (int)graph.Signatures[column];
            if (bits > 30 || (States += 1L << bits) > states)
                return false;
            foreach (int check in checks)
                mask |= 1 << observables + open.IndexOf(check);
            steps.Add((column, bits, mask));
            mostBits = Math.Max(mostBits, bits);
            foreach (int check in checks.Where(check => --left[check] == 0))
            {
                int place = open.IndexOf(check);
                closed.Items.Add(observables + place);
                open[place] = open[^1];
                open.RemoveAt(open.Count - 1);
            }

            closed.Close();
        }

        return true;
    }
}
