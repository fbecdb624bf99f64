using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using DemDecoding.Graphs;

namespace DemDecoding.Propagation;

/// <summary>
/// Belief propagation with memory (BP2) on one shot, at a cost that follows its events and not the model. Only the
/// active checks are updated: those that fired, and those with a column whose belief has fallen below a threshold. The
/// others are idle, and keep their quiet message.
/// </summary>
/// <remarks>
/// Unchecked. The rows of the active checks lie end to end, in the order in which they became so, and a sweep reads
/// them straight through. Their columns are below the count, but for the padding, which has beliefs of its own.
/// </remarks>
internal sealed unsafe class SparsePropagation(Graph graph, PaddedRows rows, Schedule schedule, int activePerEvent)
    : IShotPropagation, IBeliefs
{
    private const int Lanes = CheckRule.Lanes;

    private readonly int[] columns = new int[rows.Columns.Length], messages = new int[rows.Columns.Length];
    private readonly int[] starts = new int[graph.CheckCount + 1];
    private readonly int[] found = new int[rows.Columns.Length + 1], heard = new int[2 * rows.Longest];
    private readonly int[]? snapshot = schedule == Schedule.Parallel ? new int[graph.ColumnCount + Lanes] : null;

    /// <summary>The beliefs that every run starts from.</summary>
    private readonly int[] quiet = new int[graph.ColumnCount];
    private readonly CheckSlots active = new(graph.Packed);
    private readonly IntList activated = new(), reweighed = new();
    private Quad[] gathered = [];

    /// <summary>
    /// The first active checks are the violated ones, those laid out, and those that can activate more.
    /// </summary>
    private int eventCount, loadedCount, watchedCount;
    private Variation variation;

    /// <summary>The posterior of each column, as a <see cref="Weight"/>.</summary>
    public int[] Beliefs { get; } = new int[graph.ColumnCount + Lanes];

    /// <summary>The sweeps of the last run.</summary>
    public int Sweeps { get; private set; }

    /// <summary>Whether any check was active that did not fire.</summary>
    public bool HasSpread => active.Count > eventCount;

    SparsePropagation IBeliefs.OfComponents => this;

    /// <summary>Sets the prior that later runs give a column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetPrior(int column, int prior) => Beliefs[column] = quiet[column] = prior + rows.QuietSums[column];

    public IBeliefs Run(in Region region, in Variation variation, CancellationToken cancellation)
    {
        Run(region, variation, reweighting: null, cancellation);
        return this;
    }

    public int Of(int column) => Beliefs[column];

    void IBeliefs.ListUnreliable(int cut, Shortlist columns) => columns.Add(Below(cut), Beliefs);

    /// <summary>Makes some sweeps. Any reweighting changes the priors after every second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(in Region region, in Variation variation, IReweighting? reweighting, CancellationToken cancellation)
    {
        Start(region, variation);
        while (Sweeps < variation.Sweeps)
        {
            cancellation.ThrowIfCancellationRequested();
            if (Sweep() <= variation.Unsatisfied && Sweeps > 1)
                break;
            if (reweighting is not null && Sweeps % 2 == 0)
                Reweigh(reweighting.Exchange(Below(variation.Reweighting), Beliefs));
        }
    }

    /// <summary>The columns of the swept checks whose belief is below a cut, some more than once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Below(int cut)
    {
        fixed (int* first = found, belief = Beliefs, all = columns)
        {
            nint count = 0;
            for (int* column = all, last = all + starts[loadedCount]; column < last; column += 4)
            {
                count += (nint)((uint)(belief[(uint)(first[count] = column[0])] - cut) >> 31);
                count += (nint)((uint)(belief[(uint)(first[count] = column[1])] - cut) >> 31);
                count += (nint)((uint)(belief[(uint)(first[count] = column[2])] - cut) >> 31);
                count += (nint)((uint)(belief[(uint)(first[count] = column[3])] - cut) >> 31);
            }

            return found.AsSpan(0, (int)count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Start(in Region region, in Variation variation)
    {
        Restore();
        active.Clear();
        active.Add(region.Events);
        active.Bar(region.Border);
        (eventCount, loadedCount, watchedCount) = (active.Count, 0, 0);
        (this.variation, Sweeps) = (variation, 0);
        reweighed.Set(region.Lighter.Columns);
        for (int at = 0; at < region.Lighter.Columns.Length; at++)
            Beliefs[region.Lighter.Columns[at]] -= region.Lighter.Savings[at];
        if (!region.Suspects.IsEmpty)
            ActivateChecksOf(region.Suspects);
    }

    /// <summary>
    /// Updates every active check, forward and backward in turn, and then those that it activates. The first sweep
    /// activates none, since an event suspects all its columns until it has heard of its neighbours.
    /// </summary>
    /// <returns>The checks that were not satisfied by the hard decision when their turn came.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Sweep()
    {
        if (snapshot is not null)
            Beliefs.CopyTo(snapshot.AsSpan());
        int unsatisfied = 0;
        for (int done = 0; done < active.Count;)
        {
            Load();
            unsatisfied += Update(done, active.Count, backward: done == 0 && Sweeps % 2 == 1, out int foundCount);
            done = active.Count;
            if (Sweeps > 0)
                Spread(found.AsSpan(0, foundCount));
        }

        Sweeps++;
        return unsatisfied;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reweigh(Changes changes)
    {
        reweighed.Add(changes.Columns);
        activated.Clear();
        var room = activated.Extend(changes.Columns.Length);
        var (beliefs, limit, listed) = (Beliefs, variation.Active, 0);
        for (int at = 0; at < changes.Columns.Length; at++)
        {
            ref int belief = ref beliefs[room[listed] = changes.Columns[at]];
            int before = belief - limit;
            listed += ((belief -= changes.Savings[at]) - limit & ~before) >>> 31;
        }

        ActivateChecksOf(room[..listed]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ActivateChecksOf(ReadOnlySpan<int> likely) => active.Add(graph.Packed.Gather(likely, ref gathered));

    /// <summary>Copying a belief is several times faster than finding it, but a local run changes very few.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Restore()
    {
        var changed = columns.AsSpan(0, starts[loadedCount]);
        if (changed.Length + reweighed.Count > quiet.Length / 16)
        {
            quiet.CopyTo(Beliefs.AsSpan());
            return;
        }

        fixed (int* belief = Beliefs, source = quiet)
        {
            foreach (int column in reweighed)
                belief[column] = source[column];

            // The padding reads column 0, which spares a branch. A sweep renews it anyway.
            foreach (int column in changed)
                belief[column] = source[column & column - quiet.Length >> 31];
        }
    }

    /// <summary>Activates the checks of the columns that were found, until there are as many as may be.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Spread(ReadOnlySpan<int> entries)
    {
        const int Batch = 128;
        watchedCount = loadedCount;
        int most = (int)Math.Min((long)activePerEvent * (eventCount + 1), graph.CheckCount);
        for (int at = 0; at < entries.Length && active.Count < most; at += Batch)
            Activate(entries[at..Math.Min(at + Batch, entries.Length)], most);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Activate(ReadOnlySpan<int> entries, int most)
    {
        activated.Clear();
        var room = activated.Extend(entries.Length * Lanes);
        int listed = 0;
        foreach (int entry in entries)
        {
            for (int lanes = entry & 255; lanes != 0; lanes &= lanes - 1)
                room[listed++] = columns[(entry >>> 8) * Lanes + BitOperations.TrailingZeroCount(lanes)];
        }

        ActivateChecksOf(room[..listed]);
        active.Count = Math.Min(active.Count, most);
    }

    /// <summary>Lays out the rows of the checks that have just become active.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load()
    {
        fixed (int* source = rows.Columns, target = columns, sent = messages)
        {
            nint end = starts[loadedCount];
            for (int index = loadedCount; index < active.Count; starts[++index] = (int)end)
            {
                int check = active.Checks[index];
                var said = Vector256.Create(rows.QuietMessages[check]);
                for (int edge = rows.Starts[check], last = rows.Starts[check + 1]; edge < last; edge += Lanes)
                {
                    Vector256.Load(source + edge).Store(target + end);
                    (variation.Noise == 0 ? said : said + Noise(edge)).Store(sent + end);
                    end += Lanes;
                }
            }
        }

        loadedCount = active.Count;
    }

    /// <summary>An error in a check's first messages, which stays in the beliefs as if it were in the priors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector256<int> Noise(int edge)
    {
        var mixed = (Vector256.Create(edge) + Vector256<int>.Indices) * (variation.Seed | 1);
        return ((mixed ^ mixed >>> 15) * 0x2C1B3C6D >> 20) * variation.Noise >> 11;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Update(int from, int to, bool backward, out int foundCount)
    {
        fixed (int* beliefs = Beliefs, source = snapshot ?? Beliefs, start = starts)
        fixed (int* all = columns, sent = messages, scratch = heard, first = found)
        {
            var rule = new CheckRule
            {
                Source = source,
                Beliefs = beliefs,
                Columns = all,
                Messages = sent,
                Heard = scratch,
                Found = first,
                OverAlpha = (int)(rows.OverAlpha * variation.MessageScale),
                Active = variation.Active,
            };
            var absent = Vector256.Create(CheckRule.Absent);
            absent.Store(source + graph.ColumnCount);
            int unsatisfied = 0, step = backward ? -1 : 1;
            for (int index = backward ? to - 1 : from, left = to - from; left > 0; left--, index += step)
            {
                int fired = index - eventCount, watched = index - watchedCount >> 31;
                unsatisfied += rule.Update(start[index], start[index + 1], fired, watched);
                if (left % CheckRule.Renewal == 1)
                    absent.Store(beliefs + graph.ColumnCount);
            }

            foundCount = (int)(rule.Found - first);
            return unsatisfied;
        }
    }
}

/// <summary>What changes the priors while BP runs.</summary>
internal interface IReweighting
{
    /// <summary>Answers the likely columns, some of them given twice.</summary>
    Changes Exchange(ReadOnlySpan<int> likely, int[] beliefs);
}
