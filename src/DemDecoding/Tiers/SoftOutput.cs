using System.Runtime.CompilerServices;
using DemDecoding.Contracts;
using DemDecoding.Graphs;
using DemDecoding.Models;
using DemDecoding.Search;
using DemDecoding.Summation;

namespace DemDecoding.Tiers;

/// <summary>
/// The gaps and posteriors of a shot whose prediction is already made. One more pass on the whole shot keeps many more
/// columns, and finds the nearest other class however far it is. A sum then gives the probabilities.
/// </summary>
internal sealed class SoftOutput(TieredProblem problem, Calibration calibration, JointTier joint, ClassSum sum)
{
    private readonly Graph graph = problem.Whole.Graph;
    private readonly Tuning tuning = problem.Tuning;
    private readonly SparseBinaryMatrix observables = problem.Source.Observables;
    private readonly SearchScope nearest = calibration.FirstScope with { Wanted = [ulong.MaxValue] };
    private readonly SearchScope nearestOfEach = calibration.FirstScope with
    {
        Wanted =
        [
            ulong.MaxValue,
            .. Enumerable.Range(0, Math.Min(problem.Source.Observables.RowCount, 64)).Select(bit => 1UL << bit),
        ],
    };

    private readonly Marginals marginals = new();
    private readonly Marks crossed = new(problem.Whole.Graph.CheckCount);
    private readonly ParitySet moved = new(problem.Source.Observables.RowCount);
    private readonly IntList steps = new(), labels = new();
    private readonly IntLists stepsOfObservable = new();

    /// <summary>Returns the gap, and fills in the block's gaps of observables and its posteriors if it wants them.</summary>
    /// <param name="block">The shots.</param>
    /// <param name="shot">Which of them.</param>
    /// <param name="predicted">The correction that is reported.</param>
    /// <param name="best">The same with its rivals, which this may improve.</param>
    /// <param name="isKnown">Whether the correction explains the shot, and was found within the budget.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Find(IShotBlock block, int shot, ReadOnlySpan<int> predicted, BestCorrection best, bool isKnown)
    {
        Span<double> observableGaps = block.ObservableGaps(shot), posteriors = block.Posteriors(shot);
        var undetectable = block.Undetectable(shot);
        var budget = new Budget(problem.Work, block.Cancellation);
        Sum total;
        if (isKnown && problem.IsExact)
        {
            posteriors.Fill(double.PositiveInfinity);
            total = sum.Exact(best.Solution, new SumScope(undetectable), ref budget);
        }
        else
        {
            var syndrome = block.Syndrome(shot);
            var unreliable = joint.Reduce(syndrome, .., calibration.GapRun, ref budget);
            for (int column = 0; column < posteriors.Length; column++)
                posteriors[column] = Weight.ToNats(problem.Tempering.Restore(unreliable.Beliefs.Of(column)));
            if (isKnown)
                FindRivals(unreliable, syndrome, best, observableGaps.IsEmpty ? nearest : nearestOfEach, ref budget);
            if (!isKnown || budget.IsSpent)
            {
                block.Statistics.OverBudget += isKnown ? 1 : 0;
                observableGaps.Clear();
                return 0;
            }

            bool far = best.Gap >= problem.Tempering.Restore(Weight.OfNats(tuning.FarGap)) && posteriors.IsEmpty;
            int width = best.Gap < Weight.OfNats(tuning.CloseCall) ? tuning.BeamWidth : tuning.GapWidth;
            total = sum.Run(best.Solution, far ? [] : best.Columns, far ? [] : unreliable.Columns.Columns, width, new SumScope(undetectable), ref budget);
        }

        if (!posteriors.IsEmpty)
            WritePosteriors(total, best.Solution, posteriors);
        if (!observableGaps.IsEmpty)
            WriteGaps(total, predicted, best.Columns, undetectable, observableGaps);
        var (own, others) = total.Classes.Chances(graph.Signature(predicted) ^ graph.Signature(best.Columns));
        return Gap(own, others);
    }

    /// <summary>The log-odds, but at least 0, and rounded so that every processor's logarithm gives the same.</summary>
    private static double Gap(double right, double wrong) =>
        wrong > 0 ? Weight.ToNats(Math.Max(Weight.OfNats(Math.Log(right / wrong)), 0)) : double.PositiveInfinity;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindRivals(
        Unreliable unreliable, ReadOnlySpan<int> syndrome, BestCorrection best, SearchScope scope, ref Budget budget)
    {
        var kept = unreliable.Columns;
        best.Unfocus();
        kept.AddAt(best.Columns, calibration.FirstRun.Cut);
        kept.AddAt(best.Solution.Rivals.Items.Span, calibration.FirstRun.Cut);
        Pad(unreliable, kept.Count + tuning.GapColumns);
        if (joint.Solve(unreliable, syndrome, scope, ref budget) is { } solution)
            best.Merge(best.In(..), solution, reach: Weight.Impossible);
    }

    /// <summary>Adds the columns nearest to those listed, and when none are near, any others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pad(Unreliable unreliable, int count)
    {
        var (kept, beliefs) = unreliable;
        crossed.Clear();
        for (int next = 0, any = 0; kept.Count < count && any < graph.ColumnCount;)
        {
            if (next == kept.Count)
            {
                kept.Add(any, beliefs.Of(any++));
                continue;
            }

            foreach (int check in graph.Checks.Column(kept.Columns[next++]))
            {
                foreach (int column in crossed.Add(check) ? graph.Rows.Column(check) : [])
                {
                    if (kept.Count < count && !kept.Contains(column))
                        kept.Add(column, beliefs.Of(column));
                }
            }
        }
    }

    /// <summary>A column that no path toggles keeps BP's belief, unless it is in the correction.</summary>
    private void WritePosteriors(Sum total, Solution known, Span<double> posteriors)
    {
        var toggles = marginals.Toggles(total.Chain);
        for (int step = 0; step < toggles.Length; step++)
        {
            int column = total.Columns[step];
            double against = Math.Log(Math.Max(1 - toggles[step], 0) / toggles[step]);
            posteriors[column] = known.Correction.Contains(column) ? -against
                : toggles[step] > 0 ? against
                : Math.Max(posteriors[column], tuning.BeamDepth);
        }
    }

    private void WriteGaps(
        Sum total,
        ReadOnlySpan<int> predicted,
        ReadOnlySpan<int> known,
        ReadOnlySpan<UndetectableError> undetectable,
        Span<double> gaps)
    {
        moved.SumOf(observables, predicted);
        foreach (int column in known)
            moved.Toggle(observables.Column(column));
        steps.Clear();
        labels.Clear();
        for (int step = 0; step < total.Columns.Length; step++)
        {
            var flipped = total.Chain.Moves(step).IsEmpty ? [] : observables.Column(total.Columns[step]);
            steps.Extend(flipped.Length).Fill(step);
            labels.Add(flipped);
        }

        stepsOfObservable.Group(steps.Span, labels.Span, gaps.Length);
        for (int observable = 0; observable < gaps.Length; observable++)
        {
            var flipping = stepsOfObservable[observable];
            var (even, odd) = flipping.IsEmpty ? (1, 0) : marginals.Parity(total.Chain, flipping);
            foreach (var (_, prior, flipped) in undetectable)
            {
                if (flipped.Contains(observable))
                    (even, odd) = (even + prior * (odd - even), odd + prior * (even - odd));
            }

            gaps[observable] = moved.Contains(observable) ? Gap(odd, even) : Gap(even, odd);
        }
    }
}
