using DemDecoding.Graphs;

namespace DemDecoding.Tiers;

/// <summary>
/// The best correction of a shot so far, and its closest rivals. Nothing else changes them. Two corrections of one
/// syndrome differ by separate cycles, and this takes the lighter side of each: a pass that is wrong in one place still
/// contributes wherever it is right.
/// </summary>
internal sealed class BestCorrection(Graph graph, Layers layers, int[] weights)
{
    private readonly Solution best = new(graph, weights);
    private readonly Clusters clusters = new(graph.CheckCount);
    private readonly ParitySet difference = new(graph.ColumnCount);
    private readonly IntLists refused = new(), separate = new(), distinct = new(), setAside = new();
    private readonly IntList crossed = new(), starts = new();
    private readonly DistinctList inWindow = new(graph.ColumnCount);

    /// <summary>Which of some cycles was the first to have each column.</summary>
    private readonly Marks isOwned = new(graph.ColumnCount);
    private readonly int[] owners = Scratch.Zeros<int>(graph.ColumnCount);

    /// <summary>For each layer, a linked list of the columns that have been toggled: a column, then a link.</summary>
    private readonly int[] heads = new int[layers.Count];
    private readonly IntList links = new();

    /// <summary>The rivals of the first solution, and the numbers of those that begin in each layer.</summary>
    private readonly IntLists firstRivals = new(), rivalsAt = new();
    private long[] ranking = [];
    private Quad[] gathered = [];

    /// <summary>What the cycles taken in this merge have done to the class.</summary>
    private ulong change;

    /// <summary>To be read, and not changed.</summary>
    public Solution Solution => best;

    public ReadOnlySpan<int> Columns => best.Correction.Span;

    /// <summary>The excess of the closest rival, as of the last merge.</summary>
    public long Gap => best.Rivals.Count > 0 ? best.Excess(best.Rivals[0]) : Weight.Impossible;

    public void Reset(Solution first)
    {
        best.Clear();
        setAside.Clear();
        links.Clear();
        Array.Fill(heads, -1);
        Toggle(first.Correction.Span);
        firstRivals.Set(first.Rivals);
        starts.Clear();
        for (int rival = 0; rival < firstRivals.Count; rival++)
            starts.Add(layers.OfColumn(firstRivals[rival][0]));
        rivalsAt.Group(starts.Span, layers.Count);
    }

    /// <summary>The correction's columns in a window. The next call overwrites them.</summary>
    public ReadOnlySpan<int> In(Range window)
    {
        inWindow.Clear();
        foreach (int head in heads.AsSpan(window))
        {
            for (int at = head; at >= 0; at = links[at + 1])
                inWindow.Add(links[at], wanted: best.Correction.Contains(links[at]));
        }

        return inWindow.Span;
    }

    /// <summary>Adds columns to the correction, whatever they weigh. A change of class is kept as a rival.</summary>
    public void Take(ReadOnlySpan<int> cycle)
    {
        Toggle(cycle);
        if (graph.Signature(cycle) != 0)
            best.Rivals.Add(cycle);
    }

    /// <summary>Adds a cycle to the correction if that saves weight, and tells whether it does.</summary>
    public bool TakeIfLighter(ReadOnlySpan<int> cycle)
    {
        if (best.Excess(cycle) >= 0)
            return false;
        Toggle(cycle);
        change ^= graph.Signature(cycle);
        return true;
    }

    /// <summary>Takes up the rivals of one window and sets the rest aside, so that a long shot stays linear.</summary>
    public void Focus(Range window)
    {
        var (start, count) = window.GetOffsetAndLength(layers.Count);
        setAside.Add(best.Rivals);
        best.Rivals.Clear();
        foreach (int rival in rivalsAt.Join(start, start + count))
            best.Rivals.Add(firstRivals[rival]);
    }

    /// <summary>Takes back the rivals of every window.</summary>
    public void Unfocus()
    {
        best.Rivals.Add(setAside);
        setAside.Clear();
    }

    /// <summary>
    /// Takes in another solution for the events of some of the correction's own columns, and tells whether the class
    /// has changed. It forgets the rivals whose excess is beyond the reach.
    /// </summary>
    public bool Merge(ReadOnlySpan<int> own, Solution other, int reach)
    {
        difference.Clear();
        difference.Toggle(own);
        difference.Toggle(other.Correction.Span);
        refused.Clear();
        isOwned.Clear();
        change = 0;
        var cycles = Separate(difference.Span);
        for (int cycle = 0; cycle < cycles.Count; cycle++)
        {
            if (!Consider(cycles[cycle]))
                Own(cycles[cycle], refused);
        }

        for (int rival = 0; rival < other.Rivals.Count; rival++)
            ConsiderRival(other.Rivals[rival]);
        for (int rival = 0; rival < best.Rivals.Count; rival++)
            TakeIfLighter(best.Rivals[rival]);
        KeepClosest(reach);
        return change != 0;
    }

    private void Toggle(ReadOnlySpan<int> cycle)
    {
        foreach (int column in cycle)
        {
            best.Correction.Toggle(column);
            ref int head = ref heads[layers.OfColumn(column)];
            links.Add([column, head]);
            head = links.Count - 2;
        }
    }

    /// <summary>Sorts the rivals within reach, closest first, and drops the variants of a closer one.</summary>
    private void KeepClosest(int reach)
    {
        var rivals = best.Rivals;
        Scratch.Reserve(ref ranking, rivals.Count);
        var ranked = ranking.AsSpan(0, rivals.Count);
        for (int rival = 0; rival < ranked.Length; rival++)
            ranked[rival] = Math.Clamp(best.Excess(rivals[rival]), 0, reach) << 32 | (uint)rival;
        ranked.Sort();

        distinct.Clear();
        isOwned.Clear();
        foreach (long entry in ranked)
        {
            if (entry >> 32 < reach && !IsVariant(rivals[(int)entry]))
                Own(rivals[(int)entry], distinct);
        }

        rivals.Set(distinct);
    }

    /// <summary>Splits a sum of cycles into those that share no check.</summary>
    private IntLists Separate(ReadOnlySpan<int> columns)
    {
        var quads = graph.Packed.Gather(columns, ref gathered);
        clusters.Split(quads);
        separate.Clear();
        for (int cluster = 0; cluster < clusters.Count; cluster++)
        {
            Quad.AppendColumns(clusters.Members(quads, cluster), separate.Items);
            separate.Close();
        }

        return separate;
    }

    /// <summary>Joins a rival of the other solution with the refused cycles that lead to where it starts.</summary>
    private void ConsiderRival(ReadOnlySpan<int> rival)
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

        if (crossed.Count == 0)
        {
            Consider(rival);
            return;
        }

        var cycles = Separate(difference.Span);
        for (int cycle = 0; cycle < cycles.Count; cycle++)
            Consider(cycles[cycle]);
    }

    private bool IsVariant(ReadOnlySpan<int> rival)
    {
        ulong signature = graph.Signature(rival);
        foreach (int column in rival)
        {
            if (isOwned.Contains(column) && graph.Signature(distinct[owners[column]]) == signature)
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

    /// <summary>Whether a cycle is taken or not, it is a rival if it changes the class.</summary>
    private bool Consider(ReadOnlySpan<int> cycle)
    {
        if (graph.Signature(cycle) != 0)
            best.Rivals.Add(cycle);
        return TakeIfLighter(cycle);
    }
}
