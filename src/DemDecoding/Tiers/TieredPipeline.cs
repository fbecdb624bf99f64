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
    private readonly BestCorrection best;
    private readonly Refinement refinement;
    private readonly SoftOutput soft;

    /// <summary>The first pass's solution in the observables' basis, and one for the other events.</summary>
    private readonly Solution first, rest;
    private readonly IntList correction = new();
    private readonly bool sumsEveryShot;

    public TieredPipeline(TieredProblem problem, Calibration calibration)
    {
        (this.problem, this.calibration) = (problem, calibration);
        sumsEveryShot = problem.Tuning.SumsEveryShot && problem.Options.Order != 0;
        weights = new ShotWeights(problem.Decomposition, problem.Weights);
        (components, joint) = (new ComponentTier(problem, calibration, weights), new JointTier(problem, weights));
        (uncertainty, lifting) = (new Uncertainty(problem, calibration), new Lifting(problem, weights));
        (first, rest) = (components.NewSolution(), components.NewSolution());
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
        var exact = sumsEveryShot && !syndrome.IsEmpty ? problem.Exact : null;
        if (windows.IsEmpty && exact is null && !weights.AnyImpossible && !block.WantsGaps && !block.WantsCorrections)
        {
            lifting.Overwrite(correction, first.Correction.Span);
            return explained ? stage : DecodingStage.Unexplained;
        }

        // A joint pass on the whole shot also explains the events outside the basis.
        JointPass? head = windows is [var only] && problem.Layers.Holds(only.Window, syndrome)
            ? joint.Run(syndrome, .., calibration.JointRun(0, only.Surprise), calibration.JointScope, ref budget)
            : null;
        explained &= Complete(syndrome, head?.Solution, ref budget);
        var rivals = lifting.Sort(first.Rivals);
        var scope = new SumScope(block.Undetectable(shot), problem.Source.OpenEnd);
        foreach (var window in windows)
        {
            var place = head is null ? window : window with { Window = .. };
            stage = Later(stage, refinement.Run(best, place, rivals, head, scope, ref budget));
        }

        if (windows.IsEmpty)
            best.Focus(lifting.Rivals(rivals, ..));
        if (explained && weights.AnyImpossible)
            explained = refinement.RemoveImpossible(best, rivals, scope, ref budget);
        if (explained && exact is not null)
            refinement.SumExactly(best, exact, scope, ref budget);
        correction.Set(best.Columns);
        return explained ? stage : DecodingStage.Unexplained;
    }

    private static DecodingStage Later(DecodingStage one, DecodingStage other) => one > other ? one : other;

    /// <summary>
    /// Starts the best correction from the first pass, and tells whether the other events can be explained.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Complete(ReadOnlySpan<int> syndrome, Solution? whole, ref Budget budget)
    {
        bool explained = whole is not null
            || components.Solve(syndrome, inBasis: false, rest, ref budget).Reduced.IsSolved;
        var others = whole is null ? rest.Correction.Span : lifting.ComponentsOf(whole.Correction.Span, inBasis: false);
        best.Reset(lifting.Paired(first.Correction.Span, others));
        return explained;
    }
}
