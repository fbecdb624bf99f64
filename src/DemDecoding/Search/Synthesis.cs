using System.Runtime.CompilerServices;
using DemDecoding.Reduction;

namespace DemDecoding.Search;

/// <summary>
/// Improves a verdict with what later runs find. Two corrections of one syndrome differ by separate cycles, so the best
/// takes the lighter side of each: a run that is wrong in one place still contributes wherever it is right.
/// </summary>
internal sealed class Synthesis(Verdict best)
{
    private readonly Clusters clusters = new(best.Graph.CheckCount);
    private readonly ParitySet difference = new(best.Graph.ColumnCount);
    private readonly IntLists refused = new(), separate = new();
    private readonly IntList crossed = new(), outcome = new();
    private readonly Marks isOwned = new(best.Graph.ColumnCount);
    private readonly int[] owners = new int[best.Graph.ColumnCount];
    private IntLists spare = new();
    private long[] ranking = [];
    private Quad[] gathered = [];

    /// <summary>
    /// The columns of the cycles that have changed the best correction's class, for the caller to clear.
    /// </summary>
    public IntList Upsets { get; } = new();

    /// <summary>Takes in another answer for the events of some columns of the best correction.</summary>
    /// <returns>Columns whose sum is what the best correction now has for those events.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Absorb(ReadOnlySpan<int> reopened, Verdict other)
    {
        outcome.Set(reopened);
        difference.Clear();
        difference.Toggle(reopened);
        difference.Toggle(other.Correction.Span);
        refused.Clear();
        isOwned.Clear();
        var cycles = Cycles(difference.Span);
        for (int cycle = 0; cycle < cycles.Count; cycle++)
        {
            if (!Consider(cycles[cycle]))
                Own(cycles[cycle], refused);
        }

        for (int rival = 0; rival < other.Rivals.Count; rival++)
        {
            cycles = Cycles(Rebase(other.Rivals[rival]));
            for (int cycle = 0; cycle < cycles.Count; cycle++)
                Consider(cycles[cycle]);
        }

        return outcome.Span;
    }

    /// <summary>
    /// Lets any rival win that has become lighter, and keeps the closest variant of each within reach.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Review(int reach)
    {
        var rivals = best.Rivals;
        for (int rival = 0; rival < rivals.Count; rival++)
        {
            if (best.Excess(rivals[rival]) < 0)
                Apply(rivals[rival], changesClass: true);
        }

        Scratch.Reserve(ref ranking, rivals.Count);
        var ranked = ranking.AsSpan(0, rivals.Count);
        for (int rival = 0; rival < ranked.Length; rival++)
            ranked[rival] = Math.Clamp(best.Excess(rivals[rival]), 0, reach) << 32 | (uint)rival;
        ranked.Sort();

        spare.Clear();
        isOwned.Clear();
        foreach (long entry in ranked)
        {
            if (entry >> 32 < reach && !IsVariant(rivals[(int)entry]))
                Own(rivals[(int)entry], spare);
        }

        (best.Rivals, spare) = (spare, rivals);
    }

    /// <summary>Splits a sum of cycles into those that share no check.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private IntLists Cycles(ReadOnlySpan<int> columns)
    {
        var quads = best.Graph.Packed.Gather(columns, ref gathered);
        clusters.Split(quads);
        separate.Clear();
        for (int cluster = 0; cluster < clusters.Count; cluster++)
        {
            Quad.AppendColumns(clusters.Members(quads, cluster), separate.Items);
            separate.Close();
        }

        return separate;
    }

    /// <summary>A rival of the other answer, joined with the refused cycles that lead to where it starts.</summary>
    private ReadOnlySpan<int> Rebase(ReadOnlySpan<int> rival)
    {
        difference.Clear();
        difference.Toggle(rival);
        crossed.Clear();
        foreach (int column in rival)
        {
            if (!isOwned.Contains(column) || crossed.Span.Contains(owners[column]))
                continue;
            crossed.Add(owners[column]);
            difference.Toggle(refused[owners[column]]);
        }

        return difference.Span;
    }

    private bool IsVariant(ReadOnlySpan<int> rival)
    {
        ulong signature = best.Signature(rival);
        foreach (int column in rival)
        {
            if (isOwned.Contains(column) && best.Signature(spare[owners[column]]) == signature)
                return true;
        }

        return false;
    }

    private void Own(ReadOnlySpan<int> cycle, IntLists list)
    {
        foreach (int column in cycle)
        {
            if (isOwned.Add(column))
                owners[column] = list.Count;
        }

        list.Add(cycle);
    }

    /// <summary>Adds a cycle if that is lighter, and tells whether it was. Either way it may be a rival.</summary>
    private bool Consider(ReadOnlySpan<int> cycle)
    {
        bool lighter = best.Excess(cycle) < 0, changesClass = best.Signature(cycle) != 0;
        if (lighter)
            Apply(cycle, changesClass);
        if (changesClass)
            best.Rivals.Add(cycle);
        return lighter;
    }

    private void Apply(ReadOnlySpan<int> cycle, bool changesClass)
    {
        best.Correction.Toggle(cycle);
        outcome.Add(cycle);
        if (changesClass)
            Upsets.Add(cycle);
    }
}
