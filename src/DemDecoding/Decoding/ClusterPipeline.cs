using System.Runtime.CompilerServices;
using DemDecoding.Propagation;
using DemDecoding.Search;

namespace DemDecoding.Decoding;

/// <summary>
/// The fast and accurate presets: BP2, RSR and ADOSD by clusters, and more runs of all three where in doubt.
/// </summary>
internal sealed class ClusterPipeline : IPipeline
{
    private readonly PreparedProblem problem;
    private readonly DecoderOptions options;
    private readonly LocalPropagation? local;
    private readonly QuantizedPropagation propagation;
    private readonly ClusterSolver solver;
    private readonly Ensemble ensemble;
    private readonly Verdict verdict = new();
    private readonly IntList hardDecision = new();
    private readonly Marks oddChecks;
    private readonly int[] shotInLane;
    private readonly short cut;
    private readonly short firstCut;
    private readonly bool takesShortcuts;

    public ClusterPipeline(PreparedProblem problem, DecoderOptions options, int vectorBits)
    {
        (this.problem, this.options) = (problem, options);
        cut = problem.IsTiny ? short.MaxValue : QuantizedGraph.RatioOf(options.Theta);
        var effort = options.Effort.For(problem);
        firstCut = Effort.Widen(cut, effort.FirstWiderBits);
        takesShortcuts = effort.TakesShortcuts;
        local = takesShortcuts ? new LocalPropagation(problem.Checks, problem.Graph, options.Alpha, cut) : null;
        propagation = QuantizedPropagation.Create(problem.Graph, options, vectorBits);

        var elimination = new Elimination(problem.Packed);
        int reach = (int)(effort.Reach * Correction.Nat);
        solver = new ClusterSolver(problem, elimination, new ClassSearch(problem.Weights, options, reach));
        ensemble = new Ensemble(problem, effort, propagation, solver, elimination);
        oddChecks = new Marks(problem.Checks.RowCount);
        shotInLane = new int[propagation.LaneCount];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Decode(IShotBlock block)
    {
        for (int shot = 0; shot < block.Count; shot++)
        {
            if (TryLocally(block, shot))
                continue;
            shotInLane[propagation.Loaded] = shot;
            propagation.Load(block.Syndrome(shot));
            if (propagation.Loaded == propagation.LaneCount)
                DecodeLanes(block);
        }

        if (propagation.Loaded > 0)
            DecodeLanes(block);
        ensemble.Settle(block, cut);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryLocally(IShotBlock block, int shot)
    {
        var syndrome = block.Syndrome(shot);
        if (syndrome.IsEmpty)
        {
            block.Report(shot, [], DecodingStage.Local);
            return true;
        }

        if (local is null || !local.Suits(syndrome))
            return false;
        var posteriors = local.Run(syndrome);
        if (solver.Solve(syndrome, posteriors, verdict, out _, block.Cancellation) == DecodingStage.Unexplained)
            return false;
        solver.Reconsider(syndrome, posteriors, verdict, block.Cancellation);
        if (!local.Supports(verdict.Best.Columns.Span))
            return false;

        block.Statistics.ConvergedIterationSum++;
        block.Report(shot, verdict.Best.Columns.Span, DecodingStage.Local, verdict.GapInNats);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DecodeLanes(IShotBlock block)
    {
        int lanes = propagation.Loaded;
        propagation.Run(firstCut, block.Cancellation);
        for (int lane = 0; lane < lanes; lane++)
            PostProcess(block, shotInLane[lane], propagation.Lane(lane));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PostProcess(IShotBlock block, int shot, in Posteriors posteriors)
    {
        var syndrome = block.Syndrome(shot);
        bool converged = Converged(posteriors, syndrome);
        block.Statistics.ConvergedIterationSum += converged ? options.Iterations : 0;
        if (converged && takesShortcuts)
        {
            block.Report(shot, hardDecision.Span, DecodingStage.Propagation);
            return;
        }

        var stage = solver.Solve(syndrome, posteriors, verdict, out var counts, block.Cancellation);
        if (!converged)
            block.Statistics += counts;
        if (stage == DecodingStage.Unexplained)
        {
            block.Report(shot, verdict.Best.Columns.Span, stage);
            return;
        }

        if (problem.TestsDistance(syndrome))
            solver.Reconsider(syndrome, posteriors, verdict, block.Cancellation);
        ensemble.Review(block, shot, verdict, posteriors.Surprise(verdict.Best.Columns.Span), stage);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Converged(in Posteriors posteriors, ReadOnlySpan<int> syndrome)
    {
        hardDecision.Clear();
        posteriors.Unreliable.AppendBelow(0, hardDecision);
        oddChecks.Clear();
        int odd = syndrome.Length;
        foreach (int check in syndrome)
            oddChecks.Add(check);
        foreach (int column in hardDecision)
        {
            foreach (int check in problem.Checks.Column(column))
                odd += 2 * (oddChecks.Toggle(check) ? 1 : 0) - 1;
        }

        return odd == 0;
    }
}
