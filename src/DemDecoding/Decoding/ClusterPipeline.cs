using System.Runtime.CompilerServices;
using DemDecoding.Models;
using DemDecoding.Propagation;
using DemDecoding.Search;

namespace DemDecoding.Decoding;

/// <summary>The fast and accurate presets.</summary>
internal sealed class ClusterPipeline : IPipeline
{
    private readonly PreparedProblem problem;
    private readonly DecoderOptions options;
    private readonly QuantizedPropagation propagation;
    private readonly ClusterSolver solver;
    private readonly BeliefList[] beliefs;
    private readonly Verdict verdict = new();
    private readonly IntList decision = new();
    private readonly Marks parities;
    private readonly short cut;

    public ClusterPipeline(PreparedProblem problem, DecoderOptions options, int vectorBits)
    {
        (this.problem, this.options) = (problem, options);
        propagation = QuantizedPropagation.Create(problem.Graph, options, vectorBits);
        solver = new ClusterSolver(problem, propagation) { Walk = Tuning.Walk, Flips = Tuning.Flips };
        parities = new Marks(problem.Checks.RowCount);
        beliefs = new BeliefList[propagation.LaneCount];
        for (int lane = 0; lane < beliefs.Length; lane++)
            beliefs[lane] = new BeliefList();
        cut = problem.Weights.Length <= 64 ? short.MaxValue : QuantizedGraph.RatioOf(options.Theta);
    }

    public static Func<IPipeline> Factory(DecodingProblem problem, DecoderOptions options, int vectorBits)
    {
        if (options.Preset == DecoderOptions.Paper.Preset)
            return () => new PaperPipeline(problem, options, vectorBits);
        var prepared = new PreparedProblem(problem);
        return () => new ClusterPipeline(prepared, options, vectorBits);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Decode(IShotBlock block)
    {
        for (int first = 0; first < block.Count; first += beliefs.Length)
        {
            int count = Math.Min(beliefs.Length, block.Count - first);
            for (int lane = 0; lane < count; lane++)
                propagation.Load(lane, block.Syndrome(first + lane), 0, 0);
            propagation.Run(options.Iterations, block.Cancellation);
            propagation.Collect(cut, beliefs.AsSpan(0, count));
            for (int lane = 0; lane < count; lane++)
                Finish(block, first + lane, lane);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Finish(IShotBlock block, int shot, int lane)
    {
        var syndrome = block.Syndrome(shot);
        if (Tuning.Accept > 0 && cut != short.MaxValue && Converged(beliefs[lane], syndrome))
        {
            block.Statistics.ConvergedIterationSum += options.Iterations;
            block.Report(shot, decision.Span, DecodingStage.Propagation);
            return;
        }

        bool solved = solver.Solve(syndrome, beliefs[lane], cut, lane, verdict);
        block.Statistics.PostProcessed++;
        block.Statistics.UnreliableSum += solver.Unreliable;
        block.Statistics.FreeSum += solver.Free;
        block.Statistics.Stage2Failures += solver.Growths > 0 ? 1 : 0;
        var stage = !solved ? DecodingStage.Unexplained : solver.Searched ? DecodingStage.Search : DecodingStage.Degeneracy;
        block.Report(shot, verdict.Best.Columns.Span, stage, verdict.HasRival ? (double)verdict.Gap / PreparedProblem.Nat : double.PositiveInfinity);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Converged(BeliefList list, ReadOnlySpan<int> syndrome)
    {
        decision.Clear();
        list.AppendHardDecision(decision);
        parities.Clear();
        int odd = syndrome.Length;
        foreach (int check in syndrome)
            parities.Add(check);
        foreach (int column in decision)
        {
            foreach (int check in problem.Checks.Column(column))
                odd += parities.Toggle(check) ? 1 : -1;
        }

        return odd == 0;
    }
}
