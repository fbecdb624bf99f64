using System.Numerics;
using DemDecoding.Contracts;
using DemDecoding.Graphs;
using DemDecoding.Models;

namespace DemDecoding.Summation;

/// <summary>
/// Sums the probability of all corrections that differ from a known one only in some columns, by dynamic programming.
/// With a beam that drops nothing, that is exact. With a narrower one, the known correction and its rivals are pinned
/// in the beam, so that no class that the search has met is lost.
/// </summary>
internal sealed class ClassSum(Graph graph, Tuning tuning)
{
    /// <summary>BP goes once forward and once backward.</summary>
    private const int Sweeps = 2;

    private readonly ReducedSystem system = new(graph);
    private readonly ReducedPropagation propagation = new();
    private readonly ColumnOrder order = new();
    private readonly StepPlan plan = new();
    private readonly Beam beam = new();
    private readonly Classes classes = new();
    private readonly int[] stepOf = Scratch.Zeros<int>(graph.ColumnCount);
    private readonly IntList columns = new(), weights = new(), pins = new(), steps = new();
    private readonly IntLists pinsOfStep = new();
    private ulong[] signatures = [];

    /// <summary>Sums over all corrections, and keeps their paths. The model must have an exact sum.</summary>
    public Sum Exact(Solution known, scoped SumScope scope, scoped ref Budget budget)
    {
        columns.Clear();
        for (int column = 0; column < graph.ColumnCount; column++)
            columns.Add(column);
        system.Load(known, columns.Span, [], scope);
        var beliefs = propagation.Run(system, sweeps: 0, trust: 0);
        Plan(order.Of(system, beliefs, int.MaxValue, 0), beliefs);
        pinsOfStep.Group([], [], plan.Count);
        var trellis = beam.Run(plan, pinsOfStep, 0, new(2 << plan.BitCount, int.MaxValue), budget.Cancellation);
        return Finish(trellis, scope.Undetectable, ref budget);
    }

    /// <summary>Sums over the likeliest corrections within some columns, as far as the budget allows.</summary>
    /// <remarks>
    /// It pins the known correction's rivals. Its own columns that are given may go, and the kept ones may change too,
    /// unless BP finds them less likely than the beam is deep.
    /// </remarks>
    public Sum Run(
        Solution known, ReadOnlySpan<int> own, ReadOnlySpan<int> kept, BeamSize size, SumScope scope, ref Budget budget)
    {
        pins.Clear();
        steps.Clear();
        int pinCount = 0;
        for (int rival = 0; rival < known.Rivals.Count; rival++)
        {
            if (!scope.Allows(known.Rivals[rival], known))
                continue;
            pins.Extend(known.Rivals[rival].Length).Fill(pinCount++);
            steps.Add(known.Rivals[rival]);
        }

        columns.Set(steps.Span);
        columns.Add(own);
        int pinnedCount = system.Load(known, columns.Span, kept, scope);
        var beliefs = propagation.Run(system, Sweeps, tuning.Trust);
        Plan(order.Of(system, beliefs, size.Depth, pinnedCount), beliefs);
        foreach (ref int column in steps)
            column = stepOf[column];
        pinsOfStep.Group(pins.Span, steps.Span, plan.Count);
        long workPerState = (long)plan.Count * (1 + plan.WordCount / 16) + 1;
        int width = (int)Math.Clamp(budget.Left / 2 / workPerState, 0, size.Width);
        budget.Spend(width * workPerState);
        var trellis = beam.Run(plan, pinsOfStep, pinCount, size with { Width = width }, budget.Cancellation);
        return Finish(trellis, scope.Undetectable, ref budget);
    }

    /// <summary>Plans the steps, and lists the column, weight and signature of each.</summary>
    private void Plan(ReadOnlySpan<int> ordered, ReducedBeliefs beliefs)
    {
        plan.Make(system, ordered, beliefs, tuning.Trust);
        columns.Set(ordered);
        weights.Set(ordered);
        Scratch.Reserve(ref signatures, ordered.Length);
        for (int step = 0; step < ordered.Length; step++)
        {
            int column = columns[step] = system.Columns[ordered[step]];
            (weights[step], signatures[step]) = (system.Weights[ordered[step]], graph.Signatures[column]);
            stepOf[column] = step;
        }
    }

    /// <summary>The classes are told apart as finely as the rest of the budget allows.</summary>
    private Sum Finish(Trellis trellis, scoped ReadOnlySpan<UndetectableError> undetectable, scoped ref Budget budget)
    {
        var chain = trellis.Normalize(weights.Span);
        ulong bits = 0;
        foreach (ulong signature in signatures.AsSpan(0, plan.Count))
            bits |= signature;
        foreach (var error in undetectable)
            bits |= error.Signature;
        int possible = 1 << Math.Min(BitOperations.PopCount(bits), 8);
        int affordable = (int)Math.Sqrt(Math.Max(budget.Left, 0) / 16.0 / (chain.MoveCount + chain.SlotCount));
        int most = Math.Clamp(affordable, Math.Min(4, possible), possible);
        classes.Find(chain, signatures, undetectable, most);
        return new Sum(columns.Span, system, chain, classes, trellis.WasFull);
    }
}

/// <summary>The outcome of a sum, relative to the correction that it started from. It lasts until the next.</summary>
internal readonly ref struct Sum(
    ReadOnlySpan<int> columns, ReducedSystem system, Chain chain, Classes classes, bool wasFull)
{
    /// <summary>The column of each step.</summary>
    public ReadOnlySpan<int> Columns { get; } = columns;

    public Chain Chain => chain;

    public Classes Classes => classes;

    /// <inheritdoc cref="Trellis.WasFull"/>
    public bool WasFull => wasFull;

    /// <summary>The share of the edges at its checks that belong to columns outside the sum.</summary>
    public double LeftOut(Graph graph)
    {
        (int all, int summed) = (0, 0);
        foreach (int check in system.CheckNames)
            all += graph.Rows.Column(check).Length;
        foreach (int column in Columns)
            summed += graph.Checks.Column(column).Length;
        return (double)(all - summed) / Math.Max(all, 1);
    }

    /// <summary>The cycle that leads to the lightest correction of the likeliest class.</summary>
    public ReadOnlySpan<int> ToLikeliest()
    {
        var cycle = classes.Likeliest();
        foreach (ref int step in cycle)
            step = Columns[step];
        return cycle;
    }
}
