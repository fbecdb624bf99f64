using DemDecoding.Contracts;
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
    private readonly Completion completion;
    private readonly BestCorrection best;
    private readonly Refinement refinement;
    private readonly SoftOutput soft;
    private readonly IntList correction = new();

    public TieredPipeline(TieredProblem problem, Calibration calibration)
    {
        (this.problem, this.calibration) = (problem, calibration);
        weights = new ShotWeights(problem.Decomposition, problem.Weights);
        var propagation = problem.NewPropagation(weights);
        components = new ComponentTier(problem, calibration, weights, propagation, new(problem.Decomposition, weights));
        joint = new JointTier(problem, weights, new(problem.Decomposition, weights, propagation, problem.Tempering));
        completion = new Completion(problem, components);
        (best, uncertainty) = (new(problem.Whole, problem.Layers, weights.Columns), new(problem, calibration));
        var sum = new ClassSum(problem.Whole, problem.Tuning);
        refinement = new Refinement(problem, calibration, joint, sum, uncertainty);
        soft = new SoftOutput(problem, calibration, components, joint, sum, uncertainty);
    }

    public void Decode(IShotBlock block)
    {
        for (int shot = 0; shot < block.Count; shot++)
        {
            components.Reweigh(block.Reweighed(shot));
            var budget = new Budget(problem.Work, block.Cancellation);
            var stage = Settle(block, shot, ref budget);
            block.Statistics.OverBudget += budget.IsSpent ? 1 : 0;
            bool isKnown = stage != DecodingStage.Unexplained && !budget.IsSpent;
            double gap = block.WantsGaps || !block.Posteriors(shot).IsEmpty
                ? soft.Find(block, shot, correction.Span, best, isKnown)
                : double.PositiveInfinity;
            foreach (ref int column in correction)
                column = problem.Decomposition.Originals[column];
            block.Report(shot, correction.Span, stage, gap);
        }
    }

    /// <summary>The whole method. It leaves the answer in <see cref="correction"/>.</summary>
    private DecodingStage Settle(IShotBlock block, int shot, ref Budget budget)
    {
        var syndrome = block.Syndrome(shot);
        var first = components.Solve(syndrome, inBasis: true, ref budget);
        var (stage, explained) = (first.Count(ref block.Statistics), first.IsSolved);
        var windows = explained && !budget.IsSpent ? uncertainty.Windows(first) : [];
        bool sumsAll = problem.SumsEveryShot && !syndrome.IsEmpty;
        bool wantsAll = weights.AnyImpossible || block.WantsGaps || block.WantsCorrections;
        correction.Set(first.Solution.Correction.Span);
        if (windows.IsEmpty && !sumsAll && !wantsAll)
            return explained ? stage : DecodingStage.Unexplained;

        // A joint pass on the whole shot also explains the events outside the basis.
        Outcome? head = windows is [var only] && problem.Layers.Holds(only.Window, syndrome)
            ? joint.Run(syndrome, .., calibration.JointRun(0, only.Surprise), calibration.JointScope, ref budget)
            : null;
        best.Reset(first.Solution);
        completion.Pair(best, correction.Span);

        // Where some columns are impossible, the events on one side of a cut may have no solution.
        var (near, far) = completion.Split(syndrome, weights.AnyImpossible ? [] : windows);
        if (head is { IsSolved: true, Solution: var whole })
            completion.Adopt(best, whole);
        else
            (head, explained) = (null, explained & completion.Explain(best, near.Span, ref budget));
        var scope = new SumScope(block.Undetectable(shot), problem.Source.OpenEnd);
        foreach (var window in windows)
        {
            var place = head is null ? window : window with { Window = .. };
            var (reached, isClose) = refinement.Run(best, place, head, scope, ref budget);
            (stage, sumsAll) = (reached > stage ? reached : stage, sumsAll || isClose && problem.Exact is not null);
        }

        if (far.Count > 0 && (sumsAll || wantsAll))
            explained &= completion.Explain(best, far.Span, ref budget);
        if (windows.IsEmpty)
            best.Focus(..);
        if (explained && weights.AnyImpossible)
            explained = refinement.RemoveImpossible(best, scope, ref budget);
        if (explained && sumsAll)
            refinement.SumExactly(best, problem.Exact!, scope, ref budget);
        correction.Set(best.Columns);
        return explained ? stage : DecodingStage.Unexplained;
    }
}
