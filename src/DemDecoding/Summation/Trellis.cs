using System.Runtime.CompilerServices;

namespace DemDecoding.Summation;

/// <summary>
/// The corrections that a beam has kept, as paths from the empty state back to it. At each step a state stays in its
/// slot, unless it toggles the step's column and takes an edge.
/// </summary>
internal sealed class Trellis
{
    /// <summary>Sums of odds are scaled down whenever one passes this.</summary>
    private const double Huge = 1e100;

    private readonly IntList starts = new(), moveStarts = new();
    private Edge[] edges = [];
    private Move[] moves = [];
    private double[] futures = [];
    private int slotCount;

    /// <summary>Whether the beam has dropped a state for want of room.</summary>
    public bool WasFull { get; set; }

    public void Clear(int slots)
    {
        starts.Set([0]);
        (slotCount, WasFull) = (slots, false);
    }

    /// <summary>Makes room for the next step's edges, at most one from each slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Edge> AddStep(int count)
    {
        int start = starts[starts.Count - 1];
        Scratch.Reserve(ref edges, start + count);
        starts.Add(start + count);
        return edges.AsSpan(start, count);
    }

    /// <summary>
    /// Turns the paths into a Markov chain, in which each has its probability. It sums the odds of every state's ways
    /// to the end, given the weight of toggling at each step, and leaves out the edges that have none.
    /// </summary>
    public Chain Normalize(ReadOnlySpan<int> weights)
    {
        Scratch.Reserve(ref futures, slotCount);
        var future = futures.AsSpan(0, slotCount);
        future.Clear();
        future[0] = 1;
        moveStarts.Set([0]);
        for (int step = weights.Length - 1, count = 0; step >= 0; step--)
        {
            var given = edges.AsSpan(starts[step], starts[step + 1] - starts[step]);
            Scratch.Reserve(ref moves, count + given.Length);
            var room = moves.AsSpan(count, given.Length);
            int kept = 0;
            foreach (var edge in given)
            {
                // Before a state was new, its slot held another, which has no future.
                long onward = BitConverter.DoubleToInt64Bits(future[edge.Target]);
                future[edge.Target] = BitConverter.Int64BitsToDouble(onward & ~(long)(edge.To >> 31));
                room[kept] = new Move(edge.From, edge.Target, BitConverter.Int64BitsToDouble(onward), 0);
                kept += onward != 0 ? 1 : 0;
            }

            if (kept > 0)
                Share(room[..kept], Weight.ToExactOdds(weights[step]), future);
            moveStarts.Add(count += kept);
        }

        return new Chain(moves, moveStarts, slotCount);
    }

    private static void Share(Span<Move> moves, double odds, Span<double> future)
    {
        double largest = 0;
        foreach (ref var move in moves)
        {
            double going = move.Goes * odds, staying = future[move.From], total = future[move.From] += going;
            double share = 1 / double.MaxNative(total, 1e-300);
            (move.Goes, move.Stays, largest) = (going * share, staying * share, double.MaxNative(largest, total));
        }

        foreach (ref double sum in largest > Huge ? future : [])
            sum /= largest;
    }
}

/// <summary>A way from one slot to another. <paramref name="To"/> is complemented if its state is new there.</summary>
internal readonly record struct Edge(int From, int To)
{
    public int Target => To ^ To >> 31;
}

/// <summary>An edge, with the chances that a path at its start takes it and that it does not.</summary>
internal record struct Move(int From, int To, double Goes, double Stays);

/// <summary>A trellis as a Markov chain over its slots. It starts and ends in slot 0.</summary>
internal readonly struct Chain(Move[] moves, IntList startsFromLast, int slotCount)
{
    public int StepCount => startsFromLast.Count - 1;

    public int MoveCount => startsFromLast[StepCount];

    public int SlotCount => slotCount;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Move> Moves(int step)
    {
        int start = startsFromLast[StepCount - 1 - step];
        return moves.AsSpan(start, startsFromLast[StepCount - step] - start);
    }
}
