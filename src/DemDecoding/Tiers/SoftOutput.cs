using DemDecoding.Contracts;
using DemDecoding.Graphs;
using DemDecoding.Models;
using DemDecoding.Summation;

namespace DemDecoding.Tiers;

/// <summary>
/// The gaps and posteriors of a shot whose prediction is already made. One more pass on the whole shot keeps many more
/// columns, and finds the nearest other class however far it is. A sum then gives the probabilities.
/// </summary>
internal sealed class SoftOutput(
    TieredProblem problem,
    Calibration calibration,
    ComponentTier components,
    JointTier joint,
    ClassSum sum,
    Uncertainty uncertainty)
{
    private readonly Tuning tuning = problem.Tuning;
    private readonly double sureGap = problem.Tuning.SureGap * problem.Tempering.Temperature;
    private readonly int farGap = problem.Tempering.Restore(Weight.OfNats(problem.Tuning.FarGap));
    private readonly BeamSize narrow = new(problem.Tuning.GapWidth, Weight.OfNats(problem.Tuning.BeamDepth));
    private readonly SparseBinaryMatrix observables = problem.Decomposition.Observables;

    /// <summary>Any other class, and then one for each observable.</summary>
    private readonly ulong[] any = [ulong.MaxValue], each =
        [ulong.MaxValue, .. Enumerable.Range(0, Math.Min(problem.Source.Observables.RowCount, 64)).Select(Bit)];

    /// <summary>The observables in which the best correction has come to differ from the predicted one.</summary>
    private readonly ParitySet moved = new(problem.Source.Observables.RowCount);
    private readonly Marginals marginals = new();
    private readonly IntList all = new(), steps = new(), labels = new();
    private readonly IntLists stepsOfObservable = new();
    private double[] table = [];

    /// <summary>
    /// Returns a shot's gap, and fills in its gaps of observables and its posteriors if they are wanted. The best
    /// correction starts as the predicted one, and is known if it explains the shot and was found within the budget.
    /// </summary>
    public double Find(IShotBlock block, int shot, ReadOnlySpan<int> predicted, BestCorrection best, bool isKnown)
    {
        var budget = new Budget(problem.Work, block.Cancellation);
        var scope = new SumScope(block.Undetectable(shot));
        var observableGaps = block.ObservableGaps(shot);
        var syndrome = block.Syndrome(shot);
        double gap = 0;
        observableGaps.Clear();
        if (isKnown && block.WantsGaps)
        {
            gap = FindExactGaps(best, scope, observableGaps)
                ?? FindGaps(syndrome, predicted, best, scope, observableGaps, ref budget);
            block.Statistics.OverBudget += budget.IsSpent ? 1 : 0;
        }

        if (block.Posteriors(shot) is { IsEmpty: false } posteriors)
            FindPosteriors(syndrome, best, isKnown, posteriors, new Budget(problem.Work, block.Cancellation));
        return gap;
    }

    private static ulong Bit(int observable) => 1UL << observable;

    /// <summary>The log-odds, but at least 0, and rounded so that every processor's logarithm gives the same.</summary>
    private static double Gap(double right, double wrong) =>
        wrong > 0 ? Weight.ToNats(Math.Max(Weight.OfNats(Math.Log(right / wrong)), 0)) : double.PositiveInfinity;

    /// <summary>The same for the classes that have none of some observables, against the rest.</summary>
    private static double Gap(ReadOnlySpan<double> odds, int observables)
    {
        (double right, double wrong) = (0, 0);
        for (int found = 0; found < odds.Length; found++)
            (right, wrong) = (found & observables) == 0 ? (right + odds[found], wrong) : (right, wrong + odds[found]);
        return Gap(right, wrong);
    }

    /// <summary>
    /// What a sum has missed of the lesser of two probabilities. A far class has very many corrections, each so
    /// unlikely that RSR or the beam drops it. So log-odds shrink a little, and beyond 1 / bend grow as a logarithm.
    /// </summary>
    private static double Missed(double one, double other, double bend)
    {
        (double greater, double lesser) = (Math.Max(one, other), Math.Min(one, other));
        if (lesser == 0 || bend == 0)
            return 0;
        double gap = Math.Asinh(bend * (Math.Log(greater) - Math.Log(lesser))) / (bend * Math.Sqrt(1 + bend));
        return greater * Math.Exp(-gap) - lesser;
    }

    /// <summary>
    /// Gives the best correction its nearest rivals, and lists all the columns that the passes keep. It returns the
    /// surprise over what is trusted.
    /// </summary>
    private double FindRivals(ReadOnlySpan<int> syndrome, BestCorrection best, bool oneIsEnough, ref Budget budget)
    {
        var scope = calibration.FirstScope with { Wanted = oneIsEnough ? any : each };
        var survey = components.Survey(syndrome, scope, ref budget);
        long surprise = uncertainty.Surprise(best.Columns, survey.Unreliable.OfComponents, ..);
        var whole = joint.RegionOf(syndrome, ..);
        var unreliable = joint.Pass.Reduce(whole, calibration.Widened(tuning.GapWidening), ref budget);
        best.Unfocus();
        foreach (var known in (ReadOnlySpan<Solution>)[best.Solution, survey.Solution])
        {
            unreliable.Columns.AddAt(known.Correction.Span, calibration.Cut);
            unreliable.Columns.AddAt(known.Rivals.Items.Span, calibration.Cut);
        }

        all.Clear();
        Merge(joint.Pass.Solve(unreliable, syndrome, scope, ref budget), best);

        // The mistakes that a large gap would hide lie where BP went astray, so surprise earns more passes.
        surprise += uncertainty.Surprise(best.Columns, unreliable.OfComponents, ..);
        double surprised = (double)surprise / calibration.TrustedSurprise;
        double passes = Math.Min(calibration.Generosity * surprised, tuning.MostRuns);
        for (int run = 1; run <= passes && budget.Left > problem.Work / 2; run++)
            Merge(joint.Run(syndrome, .., calibration.JointRun(run, surprise), scope, ref budget), best);
        return surprised;
    }

    private void Merge(Outcome pass, BestCorrection best)
    {
        all.Add(pass.Unreliable.Columns.Columns);
        if (pass.IsSolved)
            best.Merge(best.In(..), pass.Solution, reach: Weight.Impossible);
    }

    /// <summary>Returns null if the model has no exact sum, or the shot's odds are out of its range.</summary>
    private double? FindExactGaps(BestCorrection predicted, SumScope scope, Span<double> observableGaps)
    {
        var odds = problem.Exact is { } exact ? exact.Run(predicted.Solution, scope, ref table) : [0];
        double others = 0;
        foreach (double other in odds[1..])
            others += other;
        if (!double.IsNormal(odds[0]) || !double.IsNormal(others))
            return null;
        for (int observable = 0; observable < observableGaps.Length; observable++)
            observableGaps[observable] = Gap(odds, 1 << observable);
        return Gap(odds, -1);
    }

    /// <summary>Where every rival is far and BP is not surprised, the pinned corrections alone are summed.</summary>
    private double FindGaps(
        ReadOnlySpan<int> syndrome,
        ReadOnlySpan<int> predicted,
        BestCorrection best,
        SumScope scope,
        Span<double> observableGaps,
        ref Budget budget)
    {
        double surprised = FindRivals(syndrome, best, observableGaps.IsEmpty, ref budget);
        if (budget.IsSpent)
            return 0;
        var total = best.Gap >= farGap && calibration.Generosity * surprised < 1
            ? sum.Run(best.Solution, [], [], narrow, scope, ref budget)
            : sum.Run(best.Solution, best.Columns, all.Span, narrow, scope, ref budget);

        // A sum that had every column at its checks, and room for every likely state, needs no discount.
        double leftOut = total.LeftOut(problem.Whole);
        double bend = leftOut == 0 && !total.WasFull ? 0 : (leftOut + surprised) / sureGap;
        all.Set(predicted);
        all.Add(best.Columns);
        var (own, others) = total.Classes.Chances(LogicalSignatures.Of(moved.SumOf(observables, all.Span)));
        if (!observableGaps.IsEmpty)
            WriteGaps(total, bend, scope.Undetectable, observableGaps);
        return Gap(own, others + Missed(total.Classes.Lead.Own, total.Classes.Lead.Others, bend));
    }

    /// <summary>
    /// Sums over as many columns as any pass keeps. A column that no path of the sum toggles gets BP's belief, made
    /// less sure as the look-ahead is; so does every column of a shot whose correction is not known.
    /// </summary>
    private void FindPosteriors(
        ReadOnlySpan<int> syndrome, BestCorrection best, bool isKnown, Span<double> posteriors, Budget budget)
    {
        var (isExact, originals) = (isKnown && problem.Exact is not null, problem.Decomposition.Originals);
        var whole = joint.RegionOf(syndrome, ..);
        var (kept, beliefs) = joint.Pass.Reduce(whole, calibration.Widened(tuning.Widening), ref budget);
        for (int column = 0; column < posteriors.Length; column++)
        {
            double belief = tuning.Trust * Weight.ToNats(problem.Tempering.Restore(beliefs.Of(column)));
            posteriors[originals[column]] = isExact ? double.PositiveInfinity : belief;
        }

        if (!isKnown)
            return;
        best.Unfocus();
        var wide = narrow with { Width = tuning.BeamWidth };
        var total = isExact
            ? sum.Exact(best.Solution, new SumScope([]), ref budget)
            : sum.Run(best.Solution, best.Columns, kept.Columns, wide, new SumScope([]), ref budget);
        var toggles = marginals.Toggles(total.Chain);
        for (int step = 0; step < toggles.Length; step++)
        {
            int column = total.Columns[step];
            double against = Math.Log(Math.Max(1 - toggles[step], 0) / toggles[step]);
            posteriors[originals[column]] = best.Solution.Correction.Contains(column) ? -against
                : toggles[step] > 0 ? against
                : Math.Max(posteriors[originals[column]], tuning.Trust * tuning.BeamDepth);
        }
    }

    private void WriteGaps(Sum total, double bend, ReadOnlySpan<UndetectableError> undetectable, Span<double> gaps)
    {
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
            double missed = Missed(even, odd, bend);
            (even, odd) = even > odd ? (even, odd + missed) : (even + missed, odd);
            foreach (var (_, prior, flipped) in undetectable)
            {
                if (flipped.Contains(observable))
                    (even, odd) = (even + prior * (odd - even), odd + prior * (even - odd));
            }

            gaps[observable] = moved.Contains(observable) ? Gap(odd, even) : Gap(even, odd);
        }
    }
}
