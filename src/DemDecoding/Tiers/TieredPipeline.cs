using System.Runtime.CompilerServices;
using DemDecoding.Decoding;
using DemDecoding.Sectors;

namespace DemDecoding.Tiers;

/// <summary>
/// The fast and accurate presets. Each shot is settled by the cheapest means that leaves no doubt, and each tier is
/// BP2, RSR and ADOSD.
/// </summary>
internal sealed class TieredPipeline : IPipeline
{
    private readonly TieredProblem problem;
    private readonly ShotWeights weights;
    private readonly SectorTier sectors;
    private readonly JointTier joint;
    private readonly Doubt doubt;
    private readonly IntList correction = new();
    private readonly ClassTally tally;
    private readonly int suspect;
    private GapSearch? gaps;

    public TieredPipeline(TieredProblem problem)
    {
        (this.problem, weights) = (problem, new ShotWeights(problem.Split, problem.Weights));
        sectors = new SectorTier(problem, weights, problem.Options);
        joint = new JointTier(problem, weights, sectors);
        suspect = problem.Tempering.Restore(Weight.OfNats(Effort.Suspect));
        doubt = new Doubt(problem);
        tally = new ClassTally(joint.Best, problem);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Decode(IShotBlock block)
    {
        for (int shot = 0; shot < block.Count; shot++)
        {
            weights.Load(block.Reweighed(shot), suspect);
            sectors.Reweigh(weights.ChangedParts.Span);
            joint.Coupling.Reweigh(weights.ChangedParts.Span);
            Report(block, shot, Settle(block.Syndrome(shot), ref block.Statistics, block.Cancellation));
        }
    }

    /// <summary>The whole method. It leaves the answer in the joint tier.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private DecodingStage Settle(
        ReadOnlySpan<int> syndrome, ref DecodingStatistics counts, CancellationToken cancellation)
    {
        bool explained = sectors.Solve(syndrome, leading: true, cancellation);
        var stage = sectors.Count(ref counts);
        doubt.Start(sectors.Verdict, sectors.Beliefs);
        joint.Start();
        if (!explained || weights.AnyImpossible)
            explained &= joint.Completion.Finish(syndrome, cancellation);

        while (explained && InDoubt())
            joint.Refine(syndrome, doubt, cancellation);
        if (joint.Runs > 0 && problem.Options.Order != 0)
            tally.SettleCloseCalls();

        return !explained || ChoseTheImpossible() ? DecodingStage.Unexplained
            : joint.Runs > 1 ? DecodingStage.Ensemble
            : joint.Runs > 0 ? DecodingStage.Search
            : stage;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Report(IShotBlock block, int shot, DecodingStage stage)
    {
        if (block.WantsGaps || block.WantsCorrections)
            joint.Completion.Finish(block.Syndrome(shot), block.Cancellation);
        if (!block.WantsGaps)
        {
            block.Report(shot, joint.Best.Correction.Span, stage);
            return;
        }

        correction.Set(joint.Best.Correction.Span);
        gaps ??= new GapSearch(problem, joint);
        double gap = gaps.Run(block.Syndrome(shot), block.ObservableGaps(shot), block.Cancellation);
        block.Report(shot, correction.Span, stage, gap);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool InDoubt()
    {
        if (weights.AnyImpossible)
            doubt.Accuse(joint.Best, isFirst: joint.Runs == 0);
        return doubt.Remains;
    }

    private bool ChoseTheImpossible() => weights.AnyImpossible && joint.Best.HasImpossible(joint.Best.Correction.Span);
}
