using System.Runtime.CompilerServices;
using DemDecoding.Contracts;
using DemDecoding.Graphs;
using DemDecoding.Models;
using DemDecoding.Summation;

namespace DemDecoding.Tiers;

/// <summary>
/// Improves the best correction where it is in doubt: by joint passes, until the class has stood for as many as the
/// doubt earns, and then by a sum if the call is still close.
/// </summary>
internal sealed class Refinement(
    TieredProblem problem, Calibration calibration, JointTier joint, ClassSum sum, Uncertainty uncertainty, Lifting lifting)
{
    private readonly Tuning tuning = problem.Tuning;
    private readonly int closeCall = Weight.OfNats(problem.Tuning.CloseCall * problem.Thrift);

    /// <summary>The columns that any pass on the window has kept. Each pass's BP has erred in other places.</summary>
    private readonly Shortlist kept = new(problem.Whole.Graph.ColumnCount);
    private readonly IntList accused = new();

    /// <summary>Settles one window, and names the stage that did.</summary>
    /// <param name="best">The correction to improve.</param>
    /// <param name="place">The window.</param>
    /// <param name="first">The first pass's solution, for its rivals.</param>
    /// <param name="head">The window's first joint pass, if it has been made.</param>
    /// <param name="undetectable">The errors that change the class and nothing else.</param>
    /// <param name="budget">What the shot may still spend.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public DecodingStage Run(
        BestCorrection best,
        Uncertain place,
        Solution first,
        JointPass? head,
        ReadOnlySpan<UndetectableError> undetectable,
        ref Budget budget)
    {
        var window = place.Window;
        best.Focus(lifting.Rivals(first, window));
        kept.Clear();
        (int runs, int steady, long surprise, double earned) = (0, 0, long.MaxValue, 1);

        // Passes after the first leave half of the budget to the sums and the other windows.
        for (; steady < earned && budget.Left > (runs == 0 ? 0 : problem.Work / 2); runs++, steady++, head = null)
        {
            var own = best.In(window);
            var (unreliable, solution) = head
                ?? joint.Run(joint.EventsOf(own), window, calibration.JointRun(runs, place.Surprise), calibration.JointScope, ref budget);
            if (solution is not null && best.Merge(own, solution, calibration.JointScope.Reach))
                (steady, surprise) = (0, long.MaxValue);
            kept.AddAt(unreliable.Columns.Columns, 0);

            // Noise adds surprise of its own, so the least that any pass has shown counts.
            own = best.In(window);
            var chosen = lifting.ComponentsOf(own, inBasis: true);
            surprise = Math.Min(surprise, uncertainty.Surprise(chosen, unreliable.Beliefs.OfComponents.Beliefs, window));
            earned = best.Solution.HasImpossible(own) ? tuning.MostRuns : uncertainty.Passes(surprise, best.Gap);
        }

        if (!budget.IsSpent && problem.Options.Order != 0 && NeedsSum(best.Solution, surprise))
        {
            var scope = new SumScope(undetectable, problem.Source.OpenEnd);
            best.Take(sum.Run(best.Solution, best.In(window), kept.Columns, tuning.BeamWidth, scope, ref budget).ToLikeliest());
        }

        return runs > 1 ? DecodingStage.Ensemble : DecodingStage.Search;
    }

    /// <summary>Moves to the likeliest class of all, and names the stage if that changes anything.</summary>
    public DecodingStage SumExactly(BestCorrection best, ReadOnlySpan<UndetectableError> undetectable, ref Budget budget)
    {
        var cycle = sum.Exact(best.Solution, new SumScope(undetectable, problem.Source.OpenEnd), ref budget).ToLikeliest();
        best.Take(cycle);
        return cycle.IsEmpty ? DecodingStage.Local : DecodingStage.Search;
    }

    /// <summary>
    /// Decodes again around each chosen column that the shot's priors rule out, and tells whether none is left. The
    /// first pass can choose one, since a component is possible if any of its columns is.
    /// </summary>
    public bool RemoveImpossible(BestCorrection best, Solution first, ref Budget budget)
    {
        accused.Set(best.Columns);
        foreach (int column in accused)
        {
            int layer = problem.Whole.LayerOf(column);
            if (best.Solution.HasImpossible([column]) && best.Solution.Correction.Contains(column))
                Run(best, new Uncertain(problem.Layers.Around(layer, layer), 0), first, null, [], ref budget);
        }

        return !best.Solution.HasImpossible(best.Columns);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool NeedsSum(Solution best, long surprise)
    {
        long gap = Weight.Impossible;
        for (int rival = best.Rivals.Count - 1; rival >= 0; rival--)
            gap = sum.CanToggle(best.Rivals[rival], best, problem.Source.OpenEnd) ? best.Excess(best.Rivals[rival]) : gap;
        return gap < closeCall || uncertainty.Doubt(surprise, gap) * problem.Thrift > tuning.SumDoubt;
    }
}
