using System.Numerics;
using System.Runtime.CompilerServices;
using DemDecoding.Propagation;

namespace DemDecoding.Summation;

/// <summary>
/// The order in which a sum takes its columns. A beam must hold every combination of the choices that are open at once,
/// so it pays to finish one uncertain place before starting another. A column's uncertainty is the square root of its
/// odds. The next check to close is the one with the greatest share of its uncertainty in columns already taken.
/// </summary>
internal sealed class ColumnOrder
{
    /// <summary>Checks queue by their share, in as many ranks as a word has bits.</summary>
    private const int Ranks = 64;

    private const int Closed = int.MaxValue;

    /// <summary>A hub is a check with this many times the usual number of columns.</summary>
    private const int Hub = 32;

    /// <summary>
    /// Pairs of a check and the place of the next pair of its rank. A check that rises is queued again.
    /// </summary>
    private readonly IntList queue = new(), order = new();
    private readonly int[] heads = new int[Ranks], tails = new int[Ranks];
    private float[] uncertainties = [];
    private Check[] checks = [];
    private ulong occupied;

    /// <summary>Lists the columns whose belief is below a cut, and those that are pinned.</summary>
    public ReadOnlySpan<int> Of(ReducedSystem system, ReducedBeliefs beliefs, int cut, int pinnedCount)
    {
        Weigh(system, beliefs, cut, pinnedCount);
        order.Clear();
        queue.Clear();
        occupied = 0;
        var names = system.CheckNames;
        int first = 0;
        for (int check = 0; check < names.Length; check++)
            first = names[check] < names[first] ? check : first;

        // Closing a hub would open all the checks around it at once, so hubs wait until the others have had their turn.
        for (int turn = 0; turn < 2 * names.Length; turn++)
        {
            int longest = turn < names.Length ? Hub * (system.Checks.Items.Count / names.Length + 1) : int.MaxValue;
            for (int check = (first + turn) % names.Length; check >= 0; check = Dequeue())
            {
                if (checks[check].Rank != Closed && beliefs.Row(check).Length <= longest)
                    Close(check, system, beliefs);
            }
        }

        return order.Span;
    }

    private void Weigh(ReducedSystem system, ReducedBeliefs beliefs, int cut, int pinnedCount)
    {
        int count = system.Columns.Length;
        Scratch.Reserve(ref uncertainties, count + CheckRule.Lanes);
        Scratch.Reserve(ref checks, system.CheckCount);
        var (uncertainty, states) = (uncertainties, checks);
        uncertainty.AsSpan(count, CheckRule.Lanes).Clear();
        for (int column = 0; column < count; column++)
        {
            bool kept = beliefs[column] < cut | column < pinnedCount;
            uncertainty[column] = Weight.ToOdds(Math.Abs(beliefs[column]) / 2) * (kept ? 1 : 0);
        }

        for (int check = 0; check < system.CheckCount; check++)
        {
            float total = 0;
            foreach (int column in beliefs.Row(check))
                total += uncertainty[column];
            states[check] = new Check { Scale = (Ranks - 1) / total, Rank = -1 };
        }
    }

    private void Close(int check, ReducedSystem system, ReducedBeliefs beliefs)
    {
        var (uncertainty, states, row) = (uncertainties, checks, 0);
        states[check].Rank = Closed;
        int start = order.Count;
        var room = order.Extend(beliefs.Row(check).Length);
        foreach (int column in beliefs.Row(check))
            row += BitConverter.SingleToInt32Bits(uncertainty[room[row] = column]) != 0 ? 1 : 0;
        order.Truncate(start + row);
        foreach (int column in room[..row])
        {
            foreach (int other in system.Checks[column])
                states[other].Taken += uncertainty[column];
            uncertainty[column] = 0;
        }

        foreach (int column in room[..row])
        {
            foreach (int other in system.Checks[column])
            {
                ref var state = ref states[other];
                int rank = float.ConvertToIntegerNative<int>(state.Taken * state.Scale);
                if (rank > state.Rank)
                    Enqueue(other, state.Rank = rank);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enqueue(int check, int rank)
    {
        if ((occupied >> rank & 1) == 0)
            heads[rank] = queue.Count;
        else
            queue[tails[rank] + 1] = queue.Count;
        (tails[rank], occupied) = (queue.Count, occupied | 1UL << rank);
        queue.Add(check);
        queue.Add(-1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Dequeue()
    {
        if (occupied == 0)
            return -1;
        int rank = BitOperations.Log2(occupied), head = heads[rank];
        occupied ^= (heads[rank] = queue[head + 1]) < 0 ? 1UL << rank : 0;
        return queue[head];
    }

    private struct Check
    {
        public float Taken, Scale;
        public int Rank;
    }
}
