using System.Runtime.CompilerServices;
using DemDecoding.Sectors;

namespace DemDecoding.Tiers;

/// <summary>
/// Measures what doubt must know of a model. The surprise that is ordinary in one place differs tenfold between models
/// of equal noise, with how well BP suits them, so it is taken from a few shots that depend on nothing but the model.
/// </summary>
internal static class Calibration
{
    /// <summary>Sampling ends at whichever comes first. Either takes about as long as reading the model.</summary>
    private const int MostFaults = 6000, MostShots = 300;

    /// <summary>The root mean square of the surprise around a fault, as a <see cref="Weight"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int OrdinarySurprise(TieredProblem problem, ShotWeights weights)
    {
        var split = problem.Split;
        var sectors = new SectorTier(problem, weights, problem.Options with { Order = 1, Budget = null });
        var (events, surprises) = (new ParitySet(split.Parts.CheckCount), new Surprises(problem.Levels.Count));
        (double squares, int faults) = (0, 0);
        for (int shot = 0; shot < MostShots && faults < MostFaults; shot++)
        {
            sectors.Solve(Sample(split, weights, shot, events), leading: true, CancellationToken.None);
            var chosen = sectors.Verdict.Correction.Span;
            surprises.Clear();
            foreach (int part in chosen)
                surprises.Add(problem.Levels.OfPart[part], sectors.Beliefs[part]);
            foreach (int part in chosen)
                squares += Math.Pow(surprises.Around(problem.Levels.OfPart[part]), 2);
            faults += chosen.Length;
        }

        return (int)Math.Sqrt(squares / (faults + MostShots));
    }

    /// <summary>How much lighter a column is than its two parts, in the mean over the faults that have two.</summary>
    public static int SharedSaving(Links links, ShotWeights weights)
    {
        (double savings, double faults) = (0, 0);
        for (int part = 0; part < weights.Parts.Length; part++)
        {
            foreach (var (column, partner, _) in links.Of(part))
            {
                int saving = weights.Parts[part] + weights.Parts[partner] - weights.Columns[column];
                savings += weights.Odds[column] * saving;
                faults += weights.Odds[column];
            }
        }

        return faults > 0 ? (int)(savings / faults) : 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] Sample(SplitProblem split, ShotWeights weights, int shot, ParitySet events)
    {
        events.Clear();
        for (int part = 0; part < weights.Parts.Length; part++)
        {
            float uniform = (int)(Hash.Of((ulong)shot << 32 | (uint)part) >> 40) / (float)(1 << 24);
            if (uniform < (1 - uniform) * Weight.ToOdds(weights.Parts[part]) && split.PartLeads[part])
                events.Toggle(split.Parts.Checks.Column(part));
        }

        int[] syndrome = [.. events.Span];
        Array.Sort(syndrome);
        return syndrome;
    }
}
