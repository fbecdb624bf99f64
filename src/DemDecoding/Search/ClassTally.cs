using System.Runtime.CompilerServices;

namespace DemDecoding.Search;

/// <summary>
/// Chooses between two close classes by summed probability (delta-ADD). A correction stands for all those that some
/// of its harmless cycles lead to; taking the cycles as independent, each multiplies its probability by 1 + e^-change.
/// </summary>
internal sealed class ClassTally(Elimination elimination, int[] weights)
{
    /// <summary>The pool is eliminated whole, which takes memory in the square of its size.</summary>
    public const int LargestPool = 8192;

    private const int Step = Correction.Nat / 16;

    /// <summary>ln(1 + e^-change) for changes up to 8 nats, past which it rounds to nothing.</summary>
    private static readonly int[] Credits = Tabulate();

    private readonly Neighbourhood here = new(weights);
    private readonly Marks listed = new(weights.Length);
    private readonly IntList columns = new();

    /// <summary>
    /// The likelier of a verdict's two classes, counting the corrections made of columns from a pool.
    /// </summary>
    public Correction Likelier(Verdict verdict, ReadOnlySpan<int> syndrome, ReadOnlySpan<int> pool) =>
        ClassWeight(verdict.Rival, verdict.Best, syndrome, pool) < ClassWeight(
            verdict.Best, verdict.Rival, syndrome, pool)
            ? verdict.Rival
            : verdict.Best;

    private static int[] Tabulate()
    {
        var credits = new int[8 * Correction.Nat / Step];
        for (int step = 0; step < credits.Length; step++)
        {
            credits[step] =
                (int)Math.Round(Correction.Nat * Math.Log(1 + Math.Exp(-(step + 0.5) * Step / Correction.Nat)));
        }
        return credits;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long ClassWeight(Correction own, Correction other, ReadOnlySpan<int> syndrome, ReadOnlySpan<int> pool)
    {
        listed.Clear();
        columns.Clear();
        List(own.Columns.Span);
        List(pool);
        List(other.Columns.Span);
        elimination.Run(columns.Span, syndrome);

        // Going first, the correction's columns are the pivots' solution, unless some of them form a cycle.
        var tableau = elimination.Tableau;
        if (tableau.SolutionSignature != own.Signature)
            return own.Weight;

        here.Load(tableau);
        here.Descend();
        long weight = here.Weight;
        for (int free = 0; free < tableau.FreeCount; free++)
        {
            uint step = (uint)here.Change(free) / Step;
            if (step < Credits.Length && tableau.CycleSignatures[free] == 0)
                weight -= Credits[step];
        }

        return weight;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void List(ReadOnlySpan<int> more)
    {
        foreach (int column in more)
        {
            if (listed.Add(column))
                columns.Add(column);
        }
    }
}
