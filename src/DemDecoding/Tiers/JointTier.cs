using System.Runtime.CompilerServices;
using DemDecoding.Propagation;
using DemDecoding.Reduction;
using DemDecoding.Search;
using DemDecoding.Sectors;

namespace DemDecoding.Tiers;

/// <summary>
/// The costly tier: BP2, RSR and ADOSD on the whole problem, for the events of the places in doubt. Each run after the
/// first has other noise on its priors and keeps more columns, and the best correction takes what is lighter from each.
/// </summary>
internal sealed class JointTier
{
    private readonly TieredProblem problem;
    private readonly SplitProblem split;
    private readonly ShotWeights weights;
    private readonly SparsePropagation propagation;
    private readonly Verdict latest;
    private readonly Synthesis synthesis;
    private readonly Pairing pairing;
    private readonly IntLists byLevel = new();
    private readonly IntList scratch = new(), leadingParts = new();
    private readonly ParitySet events, parts;

    public JointTier(TieredProblem problem, ShotWeights weights, SparsePropagation propagation)
    {
        (this.problem, split, this.weights, this.propagation) = (problem, problem.Split, weights, propagation);
        Coupling = new Coupling(split, weights, propagation, problem.Rows, problem.Tempering);
        (Best, latest) = (new Verdict(split.Whole, weights.Columns), new Verdict(split.Whole, weights.Columns));
        Solver = new ClusterSolver(
            latest, Coupling, problem.Options, problem.Levels.NewSlabsOfColumns(), problem.ClusterCapacity);
        (synthesis, pairing) = (new Synthesis(Best), new Pairing(split, weights.Columns));
        (events, parts) = (new ParitySet(split.Whole.CheckCount), new ParitySet(split.Parts.ColumnCount));
    }

    public Verdict Best { get; }

    public Coupling Coupling { get; }

    public ClusterSolver Solver { get; }

    /// <summary>The runs on this shot so far.</summary>
    public int Runs { get; private set; }

    /// <summary>Whether the best correction is still only that of the leading sectors.</summary>
    public bool IsPartial { get; private set; }

    /// <summary>The columns of the cycles by which the last run changed the class.</summary>
    public ReadOnlySpan<int> Upsets => synthesis.Upsets.Span;

    /// <summary>Starts a shot from the answer of its leading sectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Start(Verdict leading)
    {
        Best.Rivals.Clear();
        for (int rival = 0; rival < leading.Rivals.Count; rival++)
            Best.Rivals.Add(Best.Correction.SumOf(split.Pieces, leading.Rivals[rival]));
        leadingParts.Set(leading.Correction.Span);
        Best.Correction.SumOf(split.Pieces, leadingParts.Span);
        (Runs, IsPartial) = (0, true);
    }

    /// <summary>Adds the parts that explain the other sectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Complete(ReadOnlySpan<int> trailing)
    {
        leadingParts.Add(trailing);
        Best.Correction.Clear();
        pairing.Lift(leadingParts.Span, Best.Correction);
        IsPartial = false;
    }

    /// <summary>Decodes each stretch of open levels again, or the whole shot if its correction is partial.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Refine(ReadOnlySpan<int> syndrome, Doubt doubt, CancellationToken cancellation)
    {
        // With one side, the sector tier has already made the run that has no noise.
        int turn = Runs++ + (split.HasTwoSides ? 0 : 1);
        synthesis.Upsets.Clear();
        if (IsPartial)
        {
            bool solved = Run(syndrome, .., turn, cancellation);
            Complete(PartsOf(latest.Correction.Span, leading: false));
            Absorb(GroupByLevel().Items.Span, solved, doubt);
        }
        else
        {
            GroupByLevel();
            for (var (first, end) = doubt.NextStretch(0); first < end; (first, end) = doubt.NextStretch(end))
            {
                var reopened = byLevel.Join(first, end);
                bool solved = Run(events.SumOf(split.Whole.Checks, reopened), first..end, turn, cancellation);
                Absorb(reopened, solved, doubt);
            }
        }

        synthesis.Review(problem.Scope.Reach);
        doubt.Update(Best, Upsets);
    }

    /// <summary>Runs BP on some levels, and lists the unreliable columns for the solver.</summary>
    /// <param name="syndrome">The events there.</param>
    /// <param name="levels">The levels.</param>
    /// <param name="widening">How much wider than the first run's its cut is, in nats.</param>
    /// <param name="variation">The waking, the noise and the gain.</param>
    /// <param name="cancellation">Stops it between sweeps.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Propagate(
        ReadOnlySpan<int> syndrome, Range levels, double widening, Variation variation, CancellationToken cancellation)
    {
        var (first, count) = levels.GetOffsetAndLength(problem.Levels.Count);
        Coupling.Start(syndrome, variation);
        problem.Levels.ListBorder(first, first + count, scratch);
        propagation.KeepAsleep(scratch.Span);
        foreach (int part in weights.Suspects)
        {
            if ((uint)(problem.Levels.OfPart[part] - first) < count)
                propagation.Wake(part);
        }

        int extra = split.HasTwoSides ? problem.Options.Effort.ExtraSweeps : 0;
        Coupling.Run(problem.Options.Iterations + extra, cancellation);
        Coupling.List(problem.Cut + Weight.OfNats(widening - Effort.Narrowing), Solver.Shortlist);
    }

    /// <summary>Solves the whole shot with the columns that the caller has listed, and keeps every rival.</summary>
    public void Reconsider(ReadOnlySpan<int> syndrome, SearchScope scope, CancellationToken cancellation)
    {
        synthesis.Upsets.Clear();
        if (Solver.Solve(syndrome, scope, cancellation))
            synthesis.Absorb(GroupByLevel().Items.Span, latest);
        synthesis.Review(reach: int.MaxValue);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Run(ReadOnlySpan<int> syndrome, Range levels, int turn, CancellationToken cancellation)
    {
        double share = turn / (turn + 2.0);
        var variation = new Variation(
            problem.Plausible + Weight.OfNats(Effort.Waking * share),
            Weight.OfNats(Effort.Noise * share),
            Seed: (int)Hash.Of((ulong)turn),
            Gain: turn % 2 == 0 ? 1 : Effort.Timidity);
        Propagate(syndrome, levels, Effort.Widening * share, variation, cancellation);
        return Solver.Solve(syndrome, problem.Scope, cancellation);
    }

    /// <summary>Takes in the latest answer for some columns' events, and tells what BP made of the outcome.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Absorb(ReadOnlySpan<int> reopened, bool solved, Doubt doubt)
    {
        var outcome = solved ? synthesis.Absorb(reopened, latest) : reopened;
        doubt.Hear(PartsOf(outcome, leading: true), propagation.Beliefs);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private IntLists GroupByLevel()
    {
        problem.Levels.Group(Best.Correction.Span, byLevel, scratch);
        return byLevel;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<int> PartsOf(ReadOnlySpan<int> columns, bool leading)
    {
        scratch.Clear();
        foreach (int part in parts.SumOf(split.PartsOf, columns))
        {
            if (split.PartLeads[part] == leading)
                scratch.Add(part);
        }

        return scratch.Span;
    }
}
