using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using DemDecoding.Propagation;

namespace DemDecoding.Summation;

/// <summary>BP2 on all the checks of a reduced system, for the messages by which the sum looks ahead.</summary>
/// <remarks>Unchecked: rows are whole vectors, padded with columns past the last, which have beliefs too.</remarks>
internal sealed unsafe class ReducedPropagation
{
    private const int Lanes = CheckRule.Lanes;

    private int[] starts = [], places = [], columns = [], messages = [], beliefs = [], heard = [], unused = [];

    /// <param name="system">The columns and checks.</param>
    /// <param name="sweeps">How many to make.</param>
    /// <param name="trust">A factor on the priors, and on the messages that enter a belief.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReducedBeliefs Run(ReducedSystem system, int sweeps, double trust)
    {
        int count = system.Columns.Count, checks = system.CheckCount, gain = (int)(CheckRule.Unity * trust);
        LayOut(system);
        for (int column = 0; column < count; column++)
            beliefs[column] = (int)((long)system.Weights[column] * gain / CheckRule.Unity);
        fixed (int* belief = beliefs, column = columns, sent = messages, scratch = heard, found = unused)
        {
            var rule = new CheckRule
            {
                Source = belief,
                Beliefs = belief,
                Columns = column,
                Messages = sent,
                Heard = scratch,
                Found = found,
                OverAlpha = gain,
                Active = -CheckRule.Absent,
            };
            for (int sweep = 0; sweep < sweeps; sweep++)
            {
                for (int turn = 0; turn < checks; turn++)
                {
                    if (turn % CheckRule.Renewal == 0)
                        Vector256.Create(CheckRule.Absent).Store(belief + count);
                    int check = sweep % 2 == 0 ? turn : checks - 1 - turn;
                    rule.Update(starts[check], starts[check + 1], fired: 0, watched: 0);
                }
            }
        }

        return new ReducedBeliefs(beliefs, starts, columns, places, messages, gain);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LayOut(ReducedSystem system)
    {
        int count = system.Columns.Count, checks = system.CheckCount, longest = 0;
        ReadOnlySpan<int> edges = system.Checks.Items.Span;
        Scratch.Reserve(ref starts, checks + 2);
        var next = starts.AsSpan(1, checks + 1);
        next.Clear();
        foreach (int check in edges)
            next[check + 1]++;
        for (int check = 0; check < checks; check++)
        {
            int length = Padded(next[check + 1]);
            (next[check + 1], longest) = (next[check] + length, Math.Max(longest, length));
        }

        int total = next[checks];
        Scratch.Reserve(ref places, edges.Length);
        Scratch.Reserve(ref columns, total);
        Scratch.Reserve(ref messages, total);
        Scratch.Reserve(ref unused, total / Lanes + 1);
        Scratch.Reserve(ref heard, 2 * longest);
        Scratch.Reserve(ref beliefs, count + Lanes);
        messages.AsSpan(0, total).Clear();
        var (rows, placeOf) = (columns, places);
        foreach (int end in next[1..])
            (Vector256.Create(count) + Vector256<int>.Indices).CopyTo(rows, end - Lanes);
        for (int column = 0, edge = 0; column < count; column++)
        {
            for (int end = system.Checks.Start(column + 1); edge < end; edge++)
                rows[placeOf[edge] = next[edges[edge]]++] = column;
        }

        foreach (ref int end in next)
            end = Padded(end);
    }

    private static int Padded(int length) => length + Lanes - 1 & -Lanes;
}

/// <summary>What BP believes of a reduced system. It lasts until the next run.</summary>
internal readonly struct ReducedBeliefs(int[] beliefs, int[] starts, int[] rows, int[] places, int[] messages, int gain)
{
    /// <summary>The log-odds against toggling a column.</summary>
    public int this[int column] => beliefs[column];

    /// <summary>The columns at a check, and then a few past the last.</summary>
    public ReadOnlySpan<int> Row(int check) => rows.AsSpan(starts[check], starts[check + 1] - starts[check]);

    /// <summary>What a column tells the check at one of its edges: its belief without that check's message.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ToCheck(int column, int edge) => beliefs[column] - messages[places[edge]] * gain / CheckRule.Unity;
}
