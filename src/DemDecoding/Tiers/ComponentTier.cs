using DemDecoding.Contracts;
using DemDecoding.Graphs;
using DemDecoding.Propagation;
using DemDecoding.Search;
using DemDecoding.Sectors;

namespace DemDecoding.Tiers;

/// <summary>
/// The cheap tier: a pass on the components, of the observables' basis or of the rest. It explains every syndrome that
/// can be explained, within the budget or past it. What it returns lasts until its next call.
/// </summary>
internal sealed class ComponentTier(
    TieredProblem problem,
    Calibration calibration,
    ShotWeights weights,
    SparsePropagation propagation,
    EventReweighting reweighting)
{
    private readonly Decomposition decomposition = problem.Decomposition;
    private readonly Graph graph = problem.Components;
    private readonly Pass pass =
        new(problem.Components, problem.Layers, reweighting.Weights, propagation, problem.Options);
    private readonly int heard = (int)(256 * problem.Tuning.MessageScale);
    private readonly double dense = problem.Tuning.DenseShare * problem.Decomposition.ComponentInBasis.Count(true);
    private readonly IntList events = new(), suspects = new(), taken = new();
    private readonly Marks crossed = new(problem.Components.CheckCount);
    private readonly ParitySet left = new(problem.Components.CheckCount);

    /// <summary>Moves to the weights of a shot.</summary>
    public void Reweigh(ReadOnlySpan<ColumnWeight> reweighed)
    {
        var changed = weights.Load(reweighed, calibration.Suspect);
        reweighting.Refresh(changed);
        foreach (int component in changed)
            propagation.SetPrior(component, problem.Tempering.Prior(weights.Components[component]));
    }

    /// <summary>Solves for the events in the basis, or for the others.</summary>
    public Outcome Solve(ReadOnlySpan<int> syndrome, bool inBasis, ref Budget budget)
    {
        var region = RegionOf(syndrome, inBasis);
        var scope = calibration.FirstScope;
        var outcome = pass.Run(region, calibration.FirstRun, scope, ref budget);

        // BP is near a tie all over such a shot, so a dropped column can hide a lighter rival and leave no surprise.
        if (inBasis && outcome.Solution.Correction.Span.Length > dense)
            outcome = pass.Solve(Pad(outcome.Unreliable, int.MaxValue), region.Events, scope, ref budget);
        return budget.IsSpent && !outcome.IsSolved ? Substitute(region.Events, outcome.Solution, budget) : outcome;
    }

    /// <summary>Solves the basis with many more components, for rivals beyond the first pass's reach.</summary>
    public Outcome Survey(ReadOnlySpan<int> syndrome, SearchScope scope, ref Budget budget)
    {
        var region = RegionOf(syndrome, inBasis: true);
        var unreliable = pass.Reduce(region, calibration.SurveyRun, ref budget);
        return pass.Solve(Pad(unreliable, problem.Tuning.GapColumns), region.Events, scope, ref budget);
    }

    private Region RegionOf(ReadOnlySpan<int> syndrome, bool inBasis)
    {
        // BP hears less than the whole saving, or a chance pair of events could hide the right answer from RSR.
        var lighter = reweighting.Load(inBasis ? syndrome : []);
        foreach (ref int saving in lighter.Savings)
            saving = problem.Tempering.Temper(saving * heard >> 8);
        var likely = suspects.Select(weights.Suspects.Span, decomposition.ComponentInBasis, inBasis);
        var own = events.Select(syndrome, decomposition.CheckInBasis, inBasis);
        return new(own, [], likely) { Lighter = lighter, ColumnEnd = inBasis ? decomposition.BasisEnd : null };
    }

    /// <summary>Adds some of the components nearest to those listed, or else any others of the basis.</summary>
    private Unreliable Pad(Unreliable unreliable, int more)
    {
        crossed.Clear();
        var (kept, before, beliefs) = (unreliable.Columns, unreliable.Columns.Count, unreliable.OfComponents);
        for (int next = 0, any = 0; kept.Count - before < more && any < graph.ColumnCount; next++)
        {
            while (next == kept.Count && any < graph.ColumnCount)
                Keep(any++);
            foreach (int check in next < kept.Count ? graph.Checks.Column(kept.Columns[next]) : [])
            {
                foreach (int component in crossed.Add(check) ? graph.Rows.Column(check) : [])
                    Keep(component);
            }
        }

        return unreliable;

        void Keep(int component) => kept.Add(
            component,
            beliefs[component],
            wanted: decomposition.ComponentInBasis[component] & weights.Components[component] < Weight.Impossible);
    }

    /// <summary>
    /// Completes a solution in one sweep, by forward substitution: each event that is left takes the lightest component
    /// that begins at it. In a circuit that drives them all to the last round, where elimination has little to do.
    /// </summary>
    private Outcome Substitute(ReadOnlySpan<int> syndrome, Solution partial, Budget spent)
    {
        taken.Set(partial.Correction.Span);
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

        var unlimited = Budget.Unlimited(spent.Cancellation);
        var outcome = pass.Run(new Region(left.Span), calibration.FirstRun, default, ref unlimited);
        outcome.Solution.Correction.Toggle(taken.Span);
        return outcome;
    }
}
