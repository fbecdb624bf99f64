using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using DemDecoding.Reduction;
using DemDecoding.Search;

namespace DemDecoding.Propagation;

/// <summary>
/// Belief propagation with memory (BP2) on one shot, at a cost that follows its events and not the model. A check
/// sleeps, and keeps its quiet message, until it fires or one of its columns becomes plausible.
/// </summary>
/// <remarks>
/// Unchecked. The rows of the checks that are awake lie end to end, in the order in which they woke, so that a sweep
/// reads them straight through. Their columns are below the count, but for the padding, which has beliefs of its own.
/// </remarks>
internal sealed unsafe class SparsePropagation(Graph graph, PaddedRows rows, Schedule schedule) : IBeliefs
{
    private const int Lanes = CheckRule.Lanes;

    /// <summary>The belief of the padding. Messages wear it away, so it is renewed every 256 checks.</summary>
    private const int Absent = 1 << 28;

    /// <summary>
    /// A sweep wakes no check beyond these, since a rival lies near the events. One check of very many columns could
    /// otherwise wake the whole model.
    /// </summary>
    private const int FreelyAwake = 4096, AwakePerEvent = 8;

    private readonly int[] columns = new int[rows.Columns.Length], messages = new int[rows.Columns.Length];
    private readonly int[] awake = new int[graph.CheckCount + 1], starts = new int[graph.CheckCount + 1];
    private readonly int[] found = new int[rows.Columns.Length + 1], heard = new int[2 * rows.Longest];
    private readonly int[]? snapshot = schedule == Schedule.Parallel ? new int[graph.ColumnCount + Lanes] : null;

    /// <summary>The beliefs that every run starts from.</summary>
    private readonly int[] quiet = new int[graph.ColumnCount];
    private readonly Marks isAwake = new(graph.CheckCount + 1);
    private readonly IntList plausible = new();
    private Quad[] gathered = [];

    /// <summary>
    /// The first checks that are awake are the violated ones, those laid out, and those that can wake more.
    /// </summary>
    private int eventCount, awakeCount, loadedCount, watchedCount;
    private Variation variation;

    /// <summary>The posterior of each column, as a <see cref="Weight"/>.</summary>
    public int[] Beliefs { get; } = new int[graph.ColumnCount + Lanes];

    /// <summary>The sweeps of this run so far.</summary>
    public int Sweeps { get; private set; }

    /// <summary>Whether any check is awake that did not fire.</summary>
    public bool HasSpread => awakeCount > eventCount;

    public int Of(int column) => Beliefs[column];

    /// <summary>Sets the prior that later runs give a column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetPrior(int column, int prior) => Beliefs[column] = quiet[column] = prior + rows.QuietSums[column];

    /// <summary>Forgets the last run, and wakes the violated checks of the next.</summary>
    /// <param name="syndrome">The violated checks.</param>
    /// <param name="variation">How this run differs from others.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Start(ReadOnlySpan<int> syndrome, Variation variation)
    {
        Restore();
        isAwake.Clear();

        // The check that pads a Quad never wakes.
        isAwake.Add(graph.CheckCount);
        syndrome.CopyTo(awake);
        foreach (int check in syndrome)
            isAwake.Add(check);
        (eventCount, awakeCount, loadedCount, watchedCount) = (syndrome.Length, syndrome.Length, 0, 0);
        (this.variation, Sweeps) = (variation, 0);
    }

    /// <summary>Keeps some checks from waking in this run, so that it stays on their near side.</summary>
    public void KeepAsleep(ReadOnlySpan<int> border)
    {
        foreach (int check in border)
            isAwake.Add(check);
    }

    /// <summary>
    /// Updates every check that is awake, forward and backward in turn, and then those that it wakes. The first sweep
    /// wakes none, since an event suspects all its columns until it has heard of its neighbours.
    /// </summary>
    /// <returns>The checks that were not satisfied by the hard decision when their turn came.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Sweep()
    {
        if (snapshot is not null)
            Beliefs.CopyTo(snapshot.AsSpan());
        int unsatisfied = 0;
        for (int done = 0; done < awakeCount;)
        {
            Load();
            unsatisfied += Update(done, awakeCount, backward: done == 0 && Sweeps % 2 == 1, out int foundCount);
            done = awakeCount;
            if (Sweeps > 0)
                Spread(found.AsSpan(0, foundCount));
        }

        Sweeps++;
        return unsatisfied;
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

    /// <summary>
    /// Adds to some columns' beliefs from outside, and wakes the checks of those that become plausible. The caller must
    /// <see cref="Untell"/> them before the next run.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Tell(ReadOnlySpan<int> told, ReadOnlySpan<int> changes)
    {
        plausible.Clear();
        var room = plausible.Extend(told.Length);
        var (beliefs, limit, listed) = (Beliefs, variation.Plausible, 0);
        for (int at = 0; at < told.Length; at++)
        {
            ref int belief = ref beliefs[room[listed] = told[at]];
            int before = belief - limit;
            listed += ((belief += changes[at]) - limit & ~before) >>> 31;
        }

        WakeChecksOf(room[..listed]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Untell(ReadOnlySpan<int> told)
    {
        var (beliefs, origin) = (Beliefs, quiet);
        foreach (int column in told)
            beliefs[column] = origin[column];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WakeChecksOf(ReadOnlySpan<int> woken)
    {
        var (count, list, marks, wide) = (awakeCount, awake, isAwake, graph.Packed.HasHyperedges);
        foreach (ref readonly var quad in graph.Packed.Gather(woken, ref gathered))
        {
            count += marks.Add(list[count] = quad.A) ? 1 : 0;
            count += marks.Add(list[count] = quad.B) ? 1 : 0;
            if (!wide)
                continue;
            count += marks.Add(list[count] = quad.C) ? 1 : 0;
            count += marks.Add(list[count] = quad.D) ? 1 : 0;
        }

        awakeCount = count;
    }

    /// <summary>Copying a belief is several times faster than finding it, but a local run changes very few.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Restore()
    {
        var changed = columns.AsSpan(0, starts[loadedCount]);
        if (changed.Length > quiet.Length / 8)
        {
            quiet.CopyTo(Beliefs.AsSpan());
            return;
        }

        fixed (int* belief = Beliefs, source = quiet)
        {
            // The padding reads column 0, which spares a branch. A sweep renews it anyway.
            foreach (int column in changed)
                belief[column] = source[column & column - quiet.Length >> 31];
        }
    }

    /// <summary>Wakes the checks of the columns that were found plausible, until no more may wake.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Spread(ReadOnlySpan<int> entries)
    {
        const int Batch = 128;
        watchedCount = loadedCount;
        int most = Math.Min(FreelyAwake + AwakePerEvent * eventCount, graph.CheckCount);
        for (int at = 0; at < entries.Length && awakeCount < most; at += Batch)
            Wake(entries[at..Math.Min(at + Batch, entries.Length)], most);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Wake(ReadOnlySpan<int> entries, int most)
    {
        plausible.Clear();
        var room = plausible.Extend(entries.Length * Lanes);
        int listed = 0;
        foreach (int entry in entries)
        {
            for (int lanes = entry & 255; lanes != 0; lanes &= lanes - 1)
                room[listed++] = columns[(entry >>> 8) * Lanes + BitOperations.TrailingZeroCount(lanes)];
        }

        WakeChecksOf(room[..listed]);
        awakeCount = Math.Min(awakeCount, most);
    }

    /// <summary>Lays out the rows of the checks that have just woken.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load()
    {
        fixed (int* source = rows.Columns, target = columns, sent = messages)
        {
            nint end = starts[loadedCount];
            for (int index = loadedCount; index < awakeCount; starts[++index] = (int)end)
            {
                int check = awake[index];
                var said = Vector256.Create(rows.QuietMessages[check]);
                for (int edge = rows.Starts[check], last = rows.Starts[check + 1]; edge < last; edge += Lanes)
                {
                    Vector256.Load(source + edge).Store(target + end);
                    (variation.Noise == 0 ? said : said + Noise(edge)).Store(sent + end);
                    end += Lanes;
                }
            }
        }

        loadedCount = awakeCount;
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
                OverAlpha = (int)(rows.OverAlpha * variation.Gain),
                Plausible = variation.Plausible,
            };
            var absent = Vector256.Create(Absent);
            absent.Store(source + graph.ColumnCount);
            int unsatisfied = 0, step = backward ? -1 : 1;
            for (int index = backward ? to - 1 : from, left = to - from; left > 0; left--, index += step)
            {
                int fired = index - eventCount, watched = index - watchedCount >> 31;
                unsatisfied += rule.Update(start[index], start[index + 1], fired, watched);
                if (left % 256 == 1)
                    absent.Store(beliefs + graph.ColumnCount);
            }

            foundCount = (int)(rule.Found - first);
            return unsatisfied;
        }
    }
}

/// <summary>How one run of BP differs from another on the same events.</summary>
/// <param name="Plausible">The belief below which a column wakes its checks.</param>
/// <param name="Noise">The most by which each check that wakes moves the prior of each of its columns.</param>
/// <param name="Seed">Which fixed pattern of noise that is.</param>
/// <param name="Gain">A further factor on the messages that enter a belief.</param>
internal readonly record struct Variation(int Plausible, int Noise = 0, int Seed = 0, float Gain = 1);
