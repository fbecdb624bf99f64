using DemDecoding.Contracts;
using DemDecoding.Graphs;
using DemDecoding.Summation;

namespace DemDecoding.Tiers;

/// <summary>
/// Improves the best correction where it is in doubt: by joint passes, until the class has stood for as many as the
/// doubt earns, and then by a sum if the call is still close.
/// </summary>
internal sealed class Refinement(
    TieredProblem problem, Calibration calibration, JointTier joint, ClassSum sum, Uncertainty uncertainty)
{
    private readonly Tuning tuning = problem.Tuning;
    private readonly int closeCall = Weight.OfNats(problem.Tuning.CloseCall * calibration.Generosity);
    private readonly ParitySet events = new(problem.Whole.CheckCount);

    /// <summary>The columns that any pass on the window has kept. Each pass's BP has erred in other places.</summary>
    private readonly IntList kept = new();
    private readonly IntList accused = new();
    private double[] table = [];

    /// <summary>Settles one window, but for an exact sum, which covers the whole shot and is made once.</summary>
    /// <remarks>The head is the window's first joint pass, if that has been made.</remarks>
    public Refined Run(BestCorrection best, Uncertain place, Outcome? head, SumScope scope, ref Budget budget)
    {
        var (window, search) = (place.Window, calibration.JointScope);
        best.Focus(window);
        kept.Clear();
        (int runs, int steady, double earned) = (0, 0, 1);

        // With one graph, the first pass was already a joint pass.
        long surprise = problem.Decomposition.HasTwoGraphs ? long.MaxValue : place.Surprise;

        // Passes after the first leave half of the window's share of the budget to the sums and the other windows.
        double share = problem.BudgetShare(window, best.In(window).Length), reserve = problem.Work * (1 - share / 2);
        for (; steady < earned && budget.Left > (runs == 0 ? 0 : reserve); runs++, steady++, head = null)
        {
            var own = best.In(window);
            var variation = calibration.JointRun(runs, place.Surprise);
            var (unreliable, reduced) =
                head ?? joint.Run(events.SumOf(problem.Whole.Checks, own), window, variation, search, ref budget);
            if (reduced.IsSolved && best.Merge(own, reduced.Solution, search.Reach))
                (steady, surprise) = (0, long.MaxValue);
            kept.Add(unreliable.Columns.Columns);

            // Noise adds surprise of its own, so the least that any pass has shown counts.
            own = best.In(window);
            surprise = Math.Min(surprise, uncertainty.Surprise(own, unreliable.OfComponents, window));
            earned = best.Solution.HasImpossible(own) ? tuning.MostRuns : uncertainty.Passes(surprise, best.Gap);
        }

        bool isClose = budget.Left >= problem.Work * (1 - share) && NeedsSum(best.Solution, surprise, scope);
        var beam = calibration.Beam with { Width = (int)(calibration.Beam.Width * share) };
        if (isClose && problem.Exact is null)
            best.Take(sum.Run(best.Solution, best.In(window), kept.Span, beam, scope, ref budget).ToLikeliest());
        return new Refined(runs > 1 ? DecodingStage.Ensemble : DecodingStage.Search, isClose);
    }

    /// <summary>Moves to the likeliest class of all, unless the odds are out of range.</summary>
    public void SumExactly(BestCorrection best, ExactSum exact, SumScope scope, ref Budget budget)
    {
        var odds = exact.Run(best.Solution, scope, ref table);
        int likeliest = 0;
        for (int found = 1; found < odds.Length; found++)
            likeliest = odds[found] > odds[likeliest] * (1 + 1e-9) ? found : likeliest;
        best.Unfocus();
        if (likeliest != 0 && double.IsNormal(odds[likeliest]))
            best.Take(CycleTo((ulong)likeliest, best.Solution, scope, ref budget));
    }

    /// <summary>
    /// Decodes again around each chosen column that the shot's priors rule out, and tells whether none is left. The
    /// first pass can choose one, since a component is possible if any of its columns is.
    /// </summary>
    public bool RemoveImpossible(BestCorrection best, SumScope scope, ref Budget budget)
    {
        accused.Set(best.Columns);
        foreach (int column in accused)
        {
            int layer = problem.Layers.OfColumn(column);
            var window = problem.Layers.Around(layer, layer, calibration.Buffer);
            if (best.Solution.HasImpossible([column]) && best.Solution.Correction.Contains(column))
                Run(best, new Uncertain(window, 0), null, scope, ref budget);
        }

        return !best.Solution.HasImpossible(best.Columns);
    }

    /// <summary>A close rival that leads to a class or, if none is known, the lightest way there.</summary>
    private ReadOnlySpan<int> CycleTo(ulong signature, Solution best, scoped SumScope scope, scoped ref Budget budget)
    {
        for (int rival = 0; rival < best.Rivals.Count; rival++)
        {
            var cycle = best.Rivals[rival];
            if (best.Graph.Signature(cycle) == signature && best.Excess(cycle) < closeCall && scope.Allows(cycle, best))
                return cycle;
        }

        return sum.Exact(best, scope, ref budget).ToLikeliest();
    }

    private bool NeedsSum(Solution best, long surprise, SumScope scope)
    {
        long gap = Weight.Impossible;
        for (int rival = 0; rival < best.Rivals.Count; rival++)
        {
            if (scope.Allows(best.Rivals[rival], best))
                gap = Math.Min(gap, best.Excess(best.Rivals[rival]));
        }

        // An exact sum that needs only a share of its budget is worth making for that share of the doubt.
        double share = problem.Exact is { } exact ? (double)exact.States / problem.ExactStates : 1;
        return problem.Options.Order != 0
            && (gap < closeCall || uncertainty.Doubt(surprise, gap) * calibration.Generosity > share * tuning.SumDoubt);
    }
}

/// <summary>The stage that settled a window, and whether the call was close enough to need a sum.</summary>
internal readonly record struct Refined(DecodingStage Stage, bool IsClose);
