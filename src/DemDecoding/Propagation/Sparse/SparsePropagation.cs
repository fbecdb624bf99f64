using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using DemDecoding.Graphs;

namespace DemDecoding.Propagation;

/// <summary>
/// Belief propagation with memory (BP2) on one shot, at a cost that follows its events and not the model. Only the
/// active checks are updated: those that fired, and those with a column whose belief has fallen below a threshold. The
/// others are idle, and keep their first message.
/// </summary>
/// <remarks>Unchecked: the rows name only columns and their padding, and there is room for all rows.</remarks>
internal sealed unsafe class SparsePropagation(Graph graph, IdleChecks idle, Schedule schedule, int activePerEvent)
    : IShotPropagation, IBeliefs
{
    private const int Lanes = CheckRule.Lanes;

    /// <summary>Those of the active checks, in the order in which they became so. The violated come first.</summary>
    private readonly PaddedRows rows =
        new() { Starts = new int[graph.CheckCount + 1], Columns = Scratch.Room(idle.EdgeCount) };

    private readonly int[] messages = Scratch.Room(idle.EdgeCount), below = Scratch.Room(idle.EdgeCount + 1);
    private readonly int[]? snapshot = schedule == Schedule.Parallel ? new int[graph.ColumnCount + Lanes] : null;

    /// <summary>The beliefs that every run starts from.</summary>
    private readonly int[] quiet = new int[graph.ColumnCount + Lanes];
    private readonly CheckRule rule = new();
    private readonly DistinctList active = new(graph.CheckCount), likely = new(graph.ColumnCount);
    private readonly IntList activated = new(), reweighed = new();
    private Quad[] gathered = [];
    private int eventCount, rowCount, columnEnd;

    /// <summary>The posterior of each column, as a <see cref="Weight"/>.</summary>
    public int[] Beliefs { get; } = new int[graph.ColumnCount + Lanes];

    /// <summary>The sweeps of the last run.</summary>
    public int Sweeps { get; private set; }

    /// <summary>Whether any check was active that did not fire.</summary>
    public bool HasSpread => active.Count > eventCount;

    SparsePropagation IBeliefs.OfComponents => this;

    /// <summary>Sets the prior that later runs give a column.</summary>
    public void SetPrior(int column, int prior) => Beliefs[column] = quiet[column] = prior + idle.Sums[column];

    public int Of(int column) => Beliefs[column];

    public IBeliefs Run(in Region region, in Variation variation, Shortlist unreliable, CancellationToken cancellation)
    {
        Propagate(region, variation, reweighting: null, cancellation);
        unreliable.Add(Below(variation.Cut), Beliefs);
        return this;
    }

    /// <summary>
    /// A sweep updates every active check, forward and backward in turn, and then those that it activates. The first
    /// activates none, since an event suspects all its columns until it has heard of its neighbours. Any reweighting
    /// changes the priors after every second sweep.
    /// </summary>
    public void Propagate(
        in Region region, in Variation run, CorrelatedPropagation? reweighting, CancellationToken cancellation)
    {
        Start(region);
        int most = (int)Math.Min((long)activePerEvent * (eventCount + 1), graph.CheckCount);
        for (int watched = 0; Sweeps < run.Sweeps;)
        {
            cancellation.ThrowIfCancellationRequested();
            if (snapshot is not null)
                Beliefs.CopyTo(snapshot.AsSpan());
            int unsatisfied = 0, gain = (int)(idle.Gain * run.MessageScale);
            for (int done = 0; done < active.Count; done = rowCount, watched = Sweeps > 0 ? done : 0)
            {
                LoadRows(run);
                int limit = Sweeps > 0 && rowCount < most ? run.Active : Sweep.Never;
                var sweep = new Sweep(done, rowCount, done == 0 && Sweeps % 2 == 1, gain, eventCount, watched, limit);
                ActivateChecksOf(rule.Run(rows, messages, snapshot ?? Beliefs, Beliefs, sweep, ref unsatisfied));
                active.Count = Math.Min(active.Count, Math.Max(most, rowCount));
            }

            if (++Sweeps > 1 && unsatisfied <= run.Unsatisfied)
                break;
            if (reweighting is not null && Sweeps % 2 == 0)
                ActivateChecksOf(Lighten(reweighting.Exchange(Below(run.Reweighting)), run.Active));
        }
    }

    /// <summary>The columns of the swept checks whose belief is below a cut, some more than once.</summary>
    [MethodImpl(Kernel.Options)]
    public ReadOnlySpan<int> Below(int cut)
    {
        fixed (int* list = below, belief = Beliefs, all = rows.Columns)
        {
            nint count = 0;
            for (int* column = all, last = all + rows.Starts[rowCount]; column < last; column += 2)
            {
                count += (nint)((uint)(belief[(uint)(list[count] = column[0])] - cut) >> 31);
                count += (nint)((uint)(belief[(uint)(list[count] = column[1])] - cut) >> 31);
            }

            return below.AsSpan(0, (int)count);
        }
    }

    private void Start(in Region region)
    {
        Cache.Restore(Beliefs, quiet, columnEnd, rows.Columns.AsSpan(0, rows.Starts[rowCount]), reweighed.Span);
        reweighed.Clear();
        likely.Clear();
        active.Clear();
        active.Add(region.Events);
        active.Bar(region.Border);
        (eventCount, rowCount, Sweeps, columnEnd) = (active.Count, 0, 0, region.ColumnEnd ?? graph.ColumnCount);
        Lighten(region.Lighter, Sweep.Never);
        ActivateChecksOf(region.Suspects);
    }

    /// <summary>Lowers some priors, and returns the columns whose belief that takes below a limit.</summary>
    private ReadOnlySpan<int> Lighten(Changes changes, int limit)
    {
        reweighed.Add(changes.Columns);
        activated.Clear();
        var room = activated.Extend(changes.Columns.Length);
        var (beliefs, listed) = (Beliefs, 0);
        for (int at = 0; at < room.Length; at++)
        {
            ref int belief = ref beliefs[room[listed] = changes.Columns[at]];
            int before = belief - limit;
            listed += ((belief -= changes.Savings[at]) - limit & ~before) >>> 31;
        }

        return room[..listed];
    }

    private void ActivateChecksOf(ReadOnlySpan<int> columns)
    {
        if (columns.IsEmpty)
            return;
        int before = likely.Count;
        likely.Add(columns);
        active.Add(graph.Packed.Gather(likely.Span[before..], ref gathered), graph.Packed.HasHyperedges);
    }

    /// <summary>
    /// Lays out the checks that have just become active. Noise on their first messages stays in the beliefs, as if it
    /// were in the priors.
    /// </summary>
    [MethodImpl(Kernel.Options)]
    private void LoadRows(in Variation run)
    {
        var table = idle.Rows;
        fixed (int* stencils = table.Items, target = rows.Columns, sent = messages)
        {
            var (padding, end) = (Vector256.Create(graph.ColumnCount) + Vector256<int>.Indices, rows.Starts[rowCount]);
            foreach (int check in active.Span[rowCount..])
            {
                var (origin, start) = table[check];
                var (shift, said) = (Vector256.Create(origin), Vector256.Create(stencils[start]));
                for (int at = start + 1, last = table.End(start); at < last; at += Lanes, end += Lanes)
                {
                    Vector256.Min(Vector256.Load(stencils + at) + shift, padding).Store(target + end);
                    (run.Noise == 0 ? said : said + (Noise(end, run.Seed) * run.Noise >> 11)).Store(sent + end);
                }

                rows.Starts[++rowCount] = end;
            }
        }
    }

    /// <summary>A pseudo-random number from -2^11 to 2^11 for each of eight edges.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Noise(int edge, int seed)
    {
        var mixed = (Vector256.Create(edge) + Vector256<int>.Indices) * (seed | 1);
        return (mixed ^ mixed >>> 15) * 0x2C1B3C6D >> 20;
    }
}
