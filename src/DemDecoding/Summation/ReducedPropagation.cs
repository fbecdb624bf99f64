using DemDecoding.Propagation;

namespace DemDecoding.Summation;

/// <summary>BP2 on all the checks of a reduced system, for the messages by which the sum looks ahead.</summary>
internal sealed class ReducedPropagation
{
    private readonly PaddedRows rows = new();
    private readonly CheckRule rule = new();
    private int[] places = [], messages = [], beliefs = [];

    /// <summary>Sweeps forward and backward in turn. The trust is a factor on the priors and the messages.</summary>
    public ReducedBeliefs Run(ReducedSystem system, int sweeps, double trust)
    {
        int count = system.Columns.Length, gain = (int)(CheckRule.Unity * trust);
        Scratch.Reserve(ref places, system.Checks.Items.Count);
        rows.LayOut(system.CheckCount, system.Checks.Starts, system.Checks.Items.Span, places);
        Scratch.Reserve(ref messages, rows.Starts[system.CheckCount]);
        Scratch.Reserve(ref beliefs, count + CheckRule.Lanes);
        Array.Clear(messages, 0, rows.Starts[system.CheckCount]);
        var all = beliefs.AsSpan(0, count + CheckRule.Lanes);
        for (int column = 0; column < count; column++)
            all[column] = (int)((long)system.Weights[column] * gain / CheckRule.Unity);
        for (int sweep = 0, unsatisfied = 0; sweep < sweeps; sweep++)
            rule.Run(rows, messages, all, all, new Sweep(0, system.CheckCount, sweep % 2 == 1, gain), ref unsatisfied);
        return new ReducedBeliefs(beliefs, rows, places, messages, gain);
    }
}

/// <summary>What BP believes of a reduced system. It lasts until the next run.</summary>
internal readonly struct ReducedBeliefs(int[] beliefs, PaddedRows rows, int[] places, int[] messages, int gain)
{
    /// <summary>The log-odds against toggling a column.</summary>
    public int this[int column] => beliefs[column];

    /// <summary>The columns at a check, and then a few past the last.</summary>
    public ReadOnlySpan<int> Row(int check) => rows[check];

    /// <summary>What a column tells the check at one of its edges: its belief without that check's message.</summary>
    public int ToCheck(int column, int edge) => beliefs[column] - messages[places[edge]] * gain / CheckRule.Unity;
}
