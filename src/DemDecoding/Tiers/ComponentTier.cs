using System.Runtime.CompilerServices;
using DemDecoding.Contracts;
using DemDecoding.Graphs;
using DemDecoding.Propagation;
using DemDecoding.Search;
using DemDecoding.Sectors;

namespace DemDecoding.Tiers;

/// <summary>
/// The cheap tier: a pass on the components, of the observables' basis or of the rest. It explains every syndrome that
/// can be explained, within the budget or past it.
/// </summary>
internal sealed class ComponentTier(
    TieredProblem problem, Calibration calibration, ShotWeights weights, SparsePropagation propagation)
{
    private readonly Decomposition decomposition = problem.Decomposition;
    private readonly Tempering tempering = problem.Tempering;
    private readonly Graph graph = problem.Components.Graph;
    private readonly EventReweighting reweighting = new(problem.Decomposition, weights);
    private readonly Pass pass = new(problem.Components, propagation, problem.Options);
    private readonly int heard = (int)(256 * problem.Tuning.MessageScale);
    private readonly double dense = problem.Tuning.DenseShare * problem.Decomposition.ComponentInBasis.Count(true);
    private readonly IntList events = new(), suspects = new(), taken = new();
    private readonly Marks crossed = new(problem.Components.Graph.CheckCount);
    private readonly ParitySet left = new(problem.Components.Graph.CheckCount);

    /// <summary>Its weights are those of this tier's last pass.</summary>
    public Solution NewSolution() => new(graph, reweighting.Weights);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reweigh(ReadOnlySpan<int> components)
    {
        reweighting.Refresh(components);
        foreach (int component in components)
            propagation.SetPrior(component, tempering.Prior(weights.Components[component]));
    }

    /// <summary>The events in the basis, or the others. They last until this tier's next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> EventsOf(ReadOnlySpan<int> syndrome, bool inBasis) =>
        Select(syndrome, decomposition.CheckInBasis, inBasis, events);

    /// <summary>Overwrites a solution with one for the events in the basis, or for the others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Outcome Solve(ReadOnlySpan<int> syndrome, bool inBasis, Solution solution, ref Budget budget)
    {
        var region = RegionOf(syndrome, inBasis);
        var scope = calibration.FirstScope;
        var outcome = pass.Run(region, calibration.FirstRun, scope, solution, ref budget);

        // BP is near a tie all over such a shot, so a dropped column can hide a lighter rival and leave no surprise.
        if (inBasis && solution.Correction.Span.Length > dense)
            outcome = pass.Solve(Pad(outcome.Unreliable, int.MaxValue), region.Events, scope, solution, ref budget);
        return budget.IsSpent && !outcome.Reduced.IsSolved
            ? Substitute(region.Events, solution, budget.Cancellation)
            : outcome;
    }

    /// <summary>
    /// Solves the basis again with many more components, for rivals that the first pass was too narrow for.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Outcome Survey(ReadOnlySpan<int> syndrome, SearchScope scope, Solution solution, ref Budget budget)
    {
        var region = RegionOf(syndrome, inBasis: true);
        var unreliable = pass.Reduce(region, calibration.SurveyRun, ref budget);
        return pass.Solve(Pad(unreliable, problem.Tuning.GapColumns), region.Events, scope, solution, ref budget);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<int> Select(ReadOnlySpan<int> items, bool[] kinds, bool kind, IntList scratch)
    {
        scratch.Clear();
        var room = scratch.Extend(items.Length);
        int count = 0;
        foreach (int item in items)
            count += kinds[room[count] = item] == kind ? 1 : 0;
        return room[..count];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Region RegionOf(ReadOnlySpan<int> syndrome, bool inBasis)
    {
        // BP hears less than the whole saving, or a chance pair of events could hide the right answer from RSR.
        var lighter = reweighting.Load(inBasis ? syndrome : []);
        foreach (ref int saving in lighter.Savings)
            saving = tempering.Temper(saving * heard >> 8);
        var likely = Select(weights.Suspects.Span, decomposition.ComponentInBasis, inBasis, suspects);
        return new(EventsOf(syndrome, inBasis), [], likely) { Lighter = lighter };
    }

    /// <summary>Adds some of the components nearest to those listed, or else any others of the basis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Unreliable Pad(Unreliable unreliable, int more)
    {
        crossed.Clear();
        var (kept, before) = (unreliable.Columns, unreliable.Columns.Count);
        for (int next = 0, any = 0; kept.Count - before < more && any < graph.ColumnCount; next++)
        {
            while (next == kept.Count && any < graph.ColumnCount)
                Keep(any++, unreliable);
            foreach (int check in next < kept.Count ? graph.Checks.Column(kept.Columns[next]) : [])
            {
                foreach (int component in crossed.Add(check) ? graph.Rows.Column(check) : [])
                    Keep(component, unreliable);
            }
        }

        return unreliable;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Keep(int component, Unreliable unreliable) => unreliable.Columns.Add(
        component,
        unreliable.OfComponents[component],
        wanted: decomposition.ComponentInBasis[component] & weights.Components[component] < Weight.Impossible);

    /// <summary>
    /// Completes a solution in one sweep, by forward substitution: each event that is left takes the lightest component
    /// that begins at it. In a circuit that drives them all to the last round, where elimination has little to do.
    /// </summary>
    private Outcome Substitute(ReadOnlySpan<int> syndrome, Solution solution, CancellationToken cancellation)
    {
        taken.Set(solution.Correction.Span);
        left.SumOf(graph.Checks, taken.Span);
        left.Toggle(syndrome);
        for (int check = 0; check < graph.CheckCount; check++)
        {
            var (lightest, least) = (-1, Weight.Impossible);
            foreach (int component in left.Contains(check) ? graph.Rows.Column(check) : [])
            {
                if (graph.Checks.Column(component)[0] == check && weights.Components[component] < least)
                    (lightest, least) = (component, weights.Components[component]);
            }

            if (lightest < 0)
                continue;
            taken.Add(lightest);
            left.Toggle(graph.Checks.Column(lightest));
        }

        var unlimited = Budget.Unlimited(cancellation);
        var outcome = pass.Run(new Region(left.Span), calibration.FirstRun, default, solution, ref unlimited);
        solution.Correction.Toggle(taken.Span);
        return outcome;
    }
}
