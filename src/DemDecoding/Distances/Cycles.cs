using System.Numerics;

namespace DemDecoding.Distances;

/// <summary>
/// Gaussian elimination of a few of a sector's errors, in order. Each error that is a sum of earlier ones closes a
/// cycle, a set that fires no detector. A cycle that flips an observable is a logical error.
/// </summary>
internal sealed class Cycles
{
    /// <summary>The lightest logical cycles, which are also tried with each other cycle added.</summary>
    private const int PairedCycles = 8;

    /// <summary>Stands for no error, and has a row of zeros.</summary>
    private readonly int none;

    private readonly int[] order, pivots;
    private readonly List<int> closing = [];
    private readonly int words;

    /// <summary>For each error, what is left of its detectors, the pivots that were added, and its flips.</summary>
    private readonly ulong[] table;

    /// <summary>Once it is stopped, it leaves out the rest of the errors.</summary>
    public Cycles(Sector sector, int[] order, CancellationToken stop)
    {
        Dictionary<int, int> bits = [];
        foreach (int error in order)
        {
            foreach (int detector in sector.Checks.Column(error))
                bits.TryAdd(detector, bits.Count);
        }

        (this.order, none, words) = (order, order.Length, bits.Count / 64 + 1);
        table = new ulong[checked((order.Length + 1) * (2 * words + 1))];
        pivots = new int[bits.Count];
        Array.Fill(pivots, none);
        for (int index = 0; index < order.Length && !stop.IsCancellationRequested; index++)
        {
            var row = Row(index);
            foreach (int detector in sector.Checks.Column(order[index]))
                row[bits[detector] >> 6] ^= 1UL << bits[detector];
            row[^1] = sector.Flips[order[index]];
            Reduce(index);
        }
    }

    /// <summary>The lightest logical error of one cycle or two, other than a given one; or null.</summary>
    /// <param name="other">The one to pass over.</param>
    /// <param name="tieBreak">Gives numbers from 0 to 1.</param>
    public int[]? LightestLogical(int[] other, Func<double> tieBreak)
    {
        int[]? lightest = null;
        int[] seconds = [none, .. closing];
        double least = double.PositiveInfinity;
        foreach (int first in closing.Where(index => Row(index)[^1] != 0).OrderBy(index => Size(index, none))
            .Take(PairedCycles))
        {
            foreach (int second in seconds)
            {
                double size = Size(first, second);
                if (size >= least || Row(first)[^1] == Row(second)[^1] || (size += tieBreak()) >= least)
                    continue;
                if (Errors(first, second) is var errors && !errors.All(other.Contains))
                    (lightest, least) = (errors, size);
            }
        }

        return lightest;
    }

    private Span<ulong> Row(int index) => table.AsSpan(index * (2 * words + 1), 2 * words + 1);

    private void Reduce(int index)
    {
        var row = Row(index);
        for (int word = words - 1; word >= 0; word--)
        {
            while (row[word] != 0)
            {
                int bit = 64 * word + BitOperations.Log2(row[word]);
                if (pivots[bit] == none)
                {
                    pivots[bit] = index;
                    row[words + word] ^= 1UL << bit;
                    return;
                }

                var pivot = Row(pivots[bit]);
                for (int at = 0; at < row.Length; at++)
                    row[at] ^= pivot[at];
            }
        }

        closing.Add(index);
    }

    private int Size(int first, int second)
    {
        Span<ulong> one = Row(first), other = Row(second);
        int size = second == none ? 1 : 2;
        for (int word = words; word < 2 * words; word++)
            size += BitOperations.PopCount(one[word] ^ other[word]);
        return size;
    }

    private int[] Errors(int first, int second)
    {
        List<int> errors = second == none ? [order[first]] : [order[first], order[second]];
        for (int word = 0; word < words; word++)
        {
            for (ulong sum = Row(first)[words + word] ^ Row(second)[words + word]; sum != 0; sum &= sum - 1)
                errors.Add(order[pivots[64 * word + BitOperations.TrailingZeroCount(sum)]]);
        }

        return [.. errors];
    }
}
