using System.Runtime.CompilerServices;
using DemDecoding.Propagation;
using DemDecoding.Search;

namespace DemDecoding.Decoding;

/// <summary>
/// Decodes the uncertain shots of a block again and again, with noise on the priors, until the runs stop finding
/// anything lighter.
/// </summary>
/// <remarks>
/// The lanes hold any mix of shots and runs. A shot still takes its runs in order, always with the same noise, and
/// ignores those past its last, so its answer does not depend on how the lanes were filled.
/// </remarks>
internal sealed class Ensemble(
    PreparedProblem problem,
    Effort effort,
    QuantizedPropagation propagation,
    ClusterSolver solver,
    Elimination elimination)
{
    private readonly Synthesis synthesis = new(problem.Packed, problem.Weights, problem.Signatures);
    private readonly ClassTally tally = new(elimination, problem.Weights);
    private readonly Verdict latest = new();
    private readonly List<Case> cases = [];
    private readonly Case[] caseInLane = new Case[propagation.LaneCount];
    private int caseCount;

    /// <summary>
    /// Reports a shot that the solver has just decoded, or keeps it for <see cref="Settle"/> if it is uncertain.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Review(IShotBlock block, int shot, Verdict verdict, int surprise, DecodingStage stage)
    {
        if (effort.Patience(verdict, surprise) == 0)
        {
            Report(block, shot, verdict, solver.Columns, stage);
            return;
        }

        if (caseCount == cases.Count)
            cases.Add(new Case());
        var open = cases[caseCount++];
        (open.Shot, open.Surprise, open.Runs, open.Fruitless) = (shot, surprise, 0, 0);
        open.Verdict.Set(verdict);
        open.Pool.Set(solver.Columns);
        open.RunsLeft = effort.Patience(verdict, surprise);
    }

    /// <summary>Reports all the shots that were kept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Settle(IShotBlock block, short cut)
    {
        for (int lanes = FillLanes(block); lanes > 0; lanes = FillLanes(block))
        {
            propagation.Run(Effort.Widen(cut, effort.WiderBits), block.Cancellation);
            for (int lane = 0; lane < lanes; lane++)
            {
                if (caseInLane[lane].RunsLeft > 0)
                    TakeRun(block, caseInLane[lane], propagation.Lane(lane));
            }
        }

        caseCount = 0;
    }

    /// <summary>Loads the next run of each open case, then the one after, and so on while there are lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FillLanes(IShotBlock block)
    {
        short noise = (short)(effort.NoiseBits * QuantizedGraph.Bit);
        for (int ahead = 0; ahead < caseInLane.Length; ahead++)
        {
            for (int index = 0; index < caseCount && propagation.Loaded < caseInLane.Length; index++)
            {
                var open = cases[index];
                if (open.RunsLeft == 0)
                    continue;
                caseInLane[propagation.Loaded] = open;
                propagation.Load(block.Syndrome(open.Shot), open.Runs + ahead, noise);
            }
        }

        return propagation.Loaded;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeRun(IShotBlock block, Case open, in Posteriors posteriors)
    {
        long before = open.Verdict.Best.Weight;
        solver.Solve(block.Syndrome(open.Shot), posteriors, latest, out _, block.Cancellation);
        Absorb(open, latest.Best);
        if (latest.HasRival)
            Absorb(open, latest.Rival);

        open.Runs++;
        open.Fruitless = open.Verdict.Best.Weight < before ? 0 : open.Fruitless + 1;
        open.RunsLeft = Math.Max(effort.Patience(open.Verdict, open.Surprise) - open.Fruitless, 0);
        if (open.RunsLeft == 0)
            Report(block, open.Shot, open.Verdict, open.Pool.Span, DecodingStage.Ensemble);
    }

    private void Absorb(Case open, Correction candidate)
    {
        synthesis.Absorb(open.Verdict, candidate);
        open.Pool.Add(candidate.Columns.Span);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Report(IShotBlock block, int shot, Verdict verdict, ReadOnlySpan<int> pool, DecodingStage stage)
    {
        bool close = verdict.GapInNats < effort.TallyBelow && pool.Length <= ClassTally.LargestPool;
        var chosen = close ? tally.Likelier(verdict, block.Syndrome(shot), pool) : verdict.Best;
        block.Report(shot, chosen.Columns.Span, stage, chosen == verdict.Best ? verdict.GapInNats : 0);
    }

    /// <summary>An uncertain shot, and what its runs have found.</summary>
    private sealed class Case
    {
        public int Shot, Surprise, Runs, Fruitless, RunsLeft;

        public Verdict Verdict { get; } = new();

        /// <summary>The unreliable columns of the first run, and those of every correction since.</summary>
        public IntList Pool { get; } = new();
    }
}
