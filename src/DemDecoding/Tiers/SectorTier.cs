using System.Runtime.CompilerServices;
using DemDecoding.Propagation;
using DemDecoding.Reduction;
using DemDecoding.Search;
using DemDecoding.Sectors;

namespace DemDecoding.Tiers;

/// <summary>The cheap tier: BP2, RSR and ADOSD on some sectors alone, with the columns merged into parts.</summary>
internal sealed class SectorTier
{
    private readonly TieredProblem problem;
    private readonly ShotWeights weights;
    private readonly SparsePropagation propagation;
    private readonly ClusterSolver solver;
    private readonly Variation plain;
    private readonly SearchScope scope;
    private readonly IntList events = new(), suspects = new();
    private readonly int leadingCount;

    public SectorTier(TieredProblem problem, ShotWeights weights, DecoderOptions options)
    {
        (this.problem, this.weights, propagation) = (problem, weights, problem.NewPropagation());
        Verdict = new Verdict(problem.Split.Parts, weights.Parts);
        solver = new ClusterSolver(
            Verdict, propagation, options, problem.Levels.NewSlabsOfParts(), problem.ClusterCapacity);
        plain = new Variation(problem.Plausible);
        scope = problem.Scope;
        leadingCount = problem.Split.PartLeads.AsSpan().Count(true);
        for (int part = 0; part < weights.Parts.Length; part++)
            Reweigh([part]);
    }

    /// <summary>The last answer, in parts.</summary>
    public Verdict Verdict { get; }

    /// <summary>What the last run believed of each part.</summary>
    public int[] Beliefs => propagation.Beliefs;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reweigh(ReadOnlySpan<int> parts)
    {
        var (tempering, merged) = (problem.Tempering, weights.Parts);
        foreach (int part in parts)
            propagation.SetPrior(part, tempering.Prior(merged[part]));
    }

    /// <summary>
    /// Explains the events of the leading sectors, or those of the others, and tells whether it could.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Solve(
        ReadOnlySpan<int> syndrome, bool leading, CancellationToken cancellation, int mostGrowth = int.MaxValue)
    {
        events.Clear();
        var room = events.Extend(syndrome.Length);
        bool[] leads = problem.Split.Leads;
        int count = 0;
        foreach (int check in syndrome)
            count += leads[room[count] = check] == leading ? 1 : 0;

        propagation.Start(room[..count], plain);
        if (weights.Suspects.Count > 0)
            WakeSuspects(leading);
        while (propagation.Sweeps < problem.Options.Iterations)
        {
            cancellation.ThrowIfCancellationRequested();
            if (propagation.Sweep() <= Effort.FewUnsatisfied && propagation.Sweeps > 1)
                break;
        }

        solver.Shortlist.Clear();
        solver.Shortlist.Add(propagation.Below(problem.Cut), propagation.Beliefs);
        bool explained = solver.Solve(room[..count], scope with { MostGrowth = mostGrowth }, cancellation);
        if (!leading || Verdict.Correction.Span.Length <= Effort.DenseShare * leadingCount)
            return explained;
        KeepAll();
        return solver.Solve(room[..count], scope, cancellation);
    }

    /// <summary>Counts what the stages did for the last answer, and names the one that gave it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DecodingStage Count(ref DecodingStatistics statistics)
    {
        int believed = -1;
        foreach (int part in Verdict.Correction.Span)
            believed &= propagation.Beliefs[part];
        if (believed < 0 && !solver.Grew)
        {
            statistics.ConvergedIterationSum += Verdict.Correction.Span.IsEmpty ? 0 : propagation.Sweeps;
            return propagation.HasSpread ? DecodingStage.Propagation : DecodingStage.Local;
        }

        statistics.PostProcessed++;
        statistics.UnreliableSum += solver.UnreliableCount;
        statistics.FreeSum += solver.FreeCount;
        statistics.Stage1Failures += solver.WasIsolated ? 1 : 0;
        statistics.Stage2Failures += solver.Grew && !solver.WasIsolated ? 1 : 0;
        return solver.IsDegenerate ? DecodingStage.Degeneracy : DecodingStage.Search;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WakeSuspects(bool leading)
    {
        suspects.Clear();
        foreach (int part in weights.Suspects)
        {
            if (problem.Split.PartLeads[part] == leading)
                suspects.Add(part);
        }

        propagation.WakeChecksOf(suspects.Span);
    }

    /// <summary>Lists every leading part that can have happened, reliable or not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void KeepAll()
    {
        solver.Shortlist.Clear();
        for (int part = 0; part < weights.Parts.Length; part++)
        {
            bool wanted = problem.Split.PartLeads[part] & weights.Parts[part] < Weight.Impossible;
            solver.Shortlist.Add(part, propagation.Beliefs[part], wanted);
        }
    }
}
