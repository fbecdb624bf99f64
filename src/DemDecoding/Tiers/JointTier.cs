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
    private readonly Surroundings surroundings;
    private readonly SearchScope scope;
    private readonly IntLists byLevel = new();
    private readonly IntList scratch = new();
    private readonly ParitySet events, parts, chosen;

    public JointTier(TieredProblem problem, ShotWeights weights, SectorTier sectors)
    {
        (this.problem, split, this.weights, propagation) = (problem, problem.Split, weights, problem.NewPropagation());
        Coupling = new Coupling(split, weights, propagation, problem.Tempering);
        (Best, latest) = (new Verdict(split.Whole, weights.Columns), new Verdict(split.Whole, weights.Columns));
        Solver = new ClusterSolver(
            latest, Coupling, problem.Options, problem.Levels.NewSlabsOfColumns(), problem.ClusterCapacity);
        (synthesis, Completion) = (new Synthesis(Best), new Completion(problem, sectors, Best));
        (surroundings, scope) = (new Surroundings(problem, weights, Best), problem.JointScope);
        chosen = new ParitySet(split.Whole.ColumnCount);
        (events, parts) = (new ParitySet(split.Whole.CheckCount), new ParitySet(split.Parts.ColumnCount));
    }

    public Verdict Best { get; }

    public Completion Completion { get; }

    public Coupling Coupling { get; }

    public ClusterSolver Solver { get; }

    /// <summary>The runs on this shot so far.</summary>
    public int Runs { get; private set; }

    /// <summary>The columns of the cycles by which the last run changed the class.</summary>
    public ReadOnlySpan<int> Upsets => synthesis.Upsets.Span;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Start()
    {
        Runs = 0;
        Completion.Start();
    }

    /// <summary>Decodes each stretch of open levels again, or the whole shot if all its events are open.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Refine(ReadOnlySpan<int> syndrome, Doubt doubt, CancellationToken cancellation)
    {
        // With one side, the sector tier has already made the run that has no noise.
        int turn = Runs++ + (split.HasTwoSides ? 0 : 1);
        synthesis.Upsets.Clear();
        surroundings.Start();
        if (Completion.IsUntouched && doubt.AreOpen(syndrome))
        {
            bool solved = Run(syndrome, .., turn, cancellation);
            Completion.FinishWith(PartsOf(latest.Correction.Span, leading: false));
            Tell(doubt, Polish(Absorb(GroupByLevel().Items.Span, solved), .., cancellation));
        }
        else
        {
            Completion.Extend(syndrome, doubt, cancellation);
            GroupByLevel();
            for (var (first, end) = doubt.NextStretch(0); first < end; (first, end) = doubt.NextStretch(end))
            {
                var reopened = byLevel.Join(first, end);
                bool solved = Run(events.SumOf(split.Whole.Checks, reopened), first..end, turn, cancellation);
                Tell(doubt, Polish(Absorb(reopened, solved), first..end, cancellation));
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
        scratch.Clear();
        foreach (int part in weights.Suspects)
        {
            if ((uint)(problem.Levels.OfPart[part] - first) < count)
                scratch.Add(part);
        }

        propagation.WakeChecksOf(scratch.Span);
        int extra = split.HasTwoSides ? problem.Options.Effort.ExtraSweeps : 0;
        int worthTelling = Weight.OfNats(problem.Options.Effort.Telling + Effort.TellingPerWidening * widening);
        Coupling.Run(problem.Options.Iterations + extra, worthTelling, cancellation);
        Solver.Shortlist.Clear();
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
        double delay = Effort.DelayPerSurprise * Weight.ToNats(problem.OrdinarySurprise);
        double share = turn / (turn + Effort.HalfWay + delay);
        var variation = new Variation(
            problem.Plausible + Weight.OfNats(Effort.Waking * share),
            Weight.OfNats(Effort.Noise * turn / (turn + Effort.HalfWay)),
            Seed: (int)Hash.Of((ulong)turn),
            Gain: turn % 2 == 0 ? 1 : Effort.Timidity);
        Propagate(syndrome, levels, Effort.Widening * share, variation, cancellation);
        return Solver.Solve(syndrome, scope, cancellation);
    }

    /// <summary>Takes in the latest answer for some columns' events, and returns the best's columns for them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<int> Absorb(ReadOnlySpan<int> reopened, bool solved)
    {
        var outcome = solved ? synthesis.Absorb(reopened, latest) : reopened;
        chosen.Clear();
        chosen.Toggle(outcome);
        return chosen.Span;
    }

    /// <summary>
    /// Solves once more, without BP, around the close rivals at some levels. Most often a run lacks just one column of
    /// a lighter form, and this finds it for a fifth of the cost.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<int> Polish(ReadOnlySpan<int> own, Range levels, CancellationToken cancellation) =>
        surroundings.List(own, levels, propagation.Beliefs, Solver.Shortlist)
            ? Absorb(own, Solver.Solve(events.SumOf(split.Whole.Checks, own), scope, cancellation))
            : own;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Tell(Doubt doubt, ReadOnlySpan<int> outcome) =>
        doubt.Hear(PartsOf(outcome, leading: true), propagation.Beliefs);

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
