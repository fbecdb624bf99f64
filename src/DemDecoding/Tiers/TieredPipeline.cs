using System.Runtime.CompilerServices;
using DemDecoding.Contracts;
using DemDecoding.Graphs;
using DemDecoding.Sectors;
using DemDecoding.Summation;

namespace DemDecoding.Tiers;

/// <summary>The fast and accurate presets. Each shot is settled by the cheapest means that leaves no doubt.</summary>
internal sealed class TieredPipeline : IPipeline
{
    private readonly TieredProblem problem;
    private readonly Calibration calibration;
    private readonly ShotWeights weights;
    private readonly ComponentTier components;
    private readonly JointTier joint;
    private readonly Uncertainty uncertainty;
    private readonly Lifting lifting;
    private readonly Completion completion;
    private readonly BestCorrection best;
    private readonly Refinement refinement;
    private readonly SoftOutput soft;

    /// <summary>The first pass's solution, in the observables' basis.</summary>
    private readonly Solution first;
    private readonly IntList correction = new();
    private readonly bool sumsEveryShot;

    public TieredPipeline(TieredProblem problem, Calibration calibration)
    {
        (this.problem, this.calibration) = (problem, calibration);
        sumsEveryShot = problem.Tuning.SumsEveryShot && problem.Options.Order != 0;
        weights = new ShotWeights(problem.Decomposition, problem.Weights);
        components = new ComponentTier(problem, calibration, weights, problem.NewPropagation(weights));
        joint = new JointTier(
            problem, weights, new(problem.Decomposition, weights, problem.NewPropagation(weights), problem.Tempering));
        (uncertainty, lifting) = (new Uncertainty(problem, calibration), new Lifting(problem));
        (first, completion) = (components.NewSolution(), new Completion(problem, components, lifting));
        best = new BestCorrection(problem.Whole, weights.Columns);
        var sum = new ClassSum(problem.Whole.Graph, problem.Tuning);
        refinement = new Refinement(problem, calibration, joint, sum, uncertainty, lifting);
        soft = new SoftOutput(problem, calibration, components, joint, sum, uncertainty, lifting);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Decode(IShotBlock block)
    {
        for (int shot = 0; shot < block.Count; shot++)
        {
            var changed = weights.Load(block.Reweighed(shot), calibration.Suspect);
            components.Reweigh(changed);
            joint.Reweigh(changed);

            var budget = new Budget(problem.Work, block.Cancellation);
            var stage = Settle(block, shot, ref budget);
            block.Statistics.OverBudget += budget.IsSpent ? 1 : 0;
            bool isKnown = stage != DecodingStage.Unexplained && !budget.IsSpent;
            double gap = block.WantsGaps || !block.Posteriors(shot).IsEmpty
                ? soft.Find(block, shot, correction.Span, best, isKnown)
                : double.PositiveInfinity;
            block.Report(shot, correction.Span, stage, gap);
        }
    }

    /// <summary>The whole method. It leaves the answer in <see cref="correction"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private DecodingStage Settle(IShotBlock block, int shot, ref Budget budget)
    {
        var syndrome = block.Syndrome(shot);
        var outcome = components.Solve(syndrome, inBasis: true, first, ref budget);
        var stage = outcome.Count(first.Correction.Span, ref block.Statistics);
        bool explained = outcome.Reduced.IsSolved;
        var windows = explained && !budget.IsSpent ? uncertainty.Windows(first, outcome.Unreliable.OfComponents) : [];
        bool sumsAll = sumsEveryShot && !syndrome.IsEmpty && problem.Exact is not null;
        bool wantsAll = weights.AnyImpossible || block.WantsGaps || block.WantsCorrections;
        lifting.Overwrite(correction, first.Correction.Span);
        if (windows.IsEmpty && !sumsAll && !wantsAll)
            return explained ? stage : DecodingStage.Unexplained;

        // A joint pass on the whole shot also explains the events outside the basis.
        JointPass? head = windows is [var only] && problem.Layers.Holds(only.Window, syndrome)
            ? joint.Run(syndrome, .., calibration.JointRun(0, only.Surprise), calibration.JointScope, ref budget)
            : null;
        best.Reset(correction.Span);

        // Where some columns are impossible, the events on one side of a cut may have no solution.
        var (near, far) = completion.Split(syndrome, weights.AnyImpossible ? [] : windows);
        if (head?.Solution is { } whole)
            completion.Add(best, first, lifting.ComponentsOf(whole.Correction.Span, inBasis: false));
        else
            explained &= completion.Explain(best, first, near.Span, ref budget);
        var rivals = lifting.Sort(first.Rivals);
        var scope = new SumScope(block.Undetectable(shot), problem.Source.OpenEnd);
        foreach (var window in windows)
        {
            var place = head is null ? window : window with { Window = .. };
            var (reached, isClose) = refinement.Run(best, place, rivals, head, scope, ref budget);
            (stage, sumsAll) = (reached > stage ? reached : stage, sumsAll || isClose && problem.Exact is not null);
        }

        if (far.Count > 0 && (sumsAll || wantsAll))
            explained &= completion.Explain(best, first, far.Span, ref budget);
        if (windows.IsEmpty)
            best.Focus(lifting.Rivals(rivals, ..));
        if (explained && weights.AnyImpossible)
            explained = refinement.RemoveImpossible(best, rivals, scope, ref budget);
        if (explained && sumsAll)
            refinement.SumExactly(best, problem.Exact!, scope, ref budget);
        correction.Set(best.Columns);
        return explained ? stage : DecodingStage.Unexplained;
    }
}
