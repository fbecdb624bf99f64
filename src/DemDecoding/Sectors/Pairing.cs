using System.Runtime.CompilerServices;

namespace DemDecoding.Sectors;

/// <summary>
/// Turns parts back into columns, taking a part and its partner as one column wherever that is lighter.
/// </summary>
internal sealed class Pairing(SplitProblem split, int[] weights)
{
    /// <summary>Offers are ranked this many at a time. Those that compete lie together, as the parts come.</summary>
    private const int Round = 64;

    private readonly Marks single = new(split.Parts.ColumnCount);
    private long[] offers = [];

    /// <summary>Toggles columns that add up to these parts, pairing greedily from the largest saving down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Lift(ReadOnlySpan<int> parts, ParitySet columns)
    {
        single.Clear();
        foreach (int part in parts)
            single.Add(part);

        int count = 0;
        foreach (int part in parts)
        {
            foreach (var link in part >= split.FirstSideCount ? split.Links.Of(part) : [])
            {
                if (!single.Contains(link.Partner))
                    continue;
                Scratch.Reserve(ref offers, count + 1);
                offers[count++] = weights[link.Column] - Alone(part) - Alone(link.Partner) << 32 | (uint)link.Column;
            }

            if (count < Round)
                continue;
            Take(offers.AsSpan(0, count), columns);
            count = 0;
        }

        Take(offers.AsSpan(0, count), columns);
        foreach (int part in parts)
        {
            if (single.Contains(part))
                columns.Toggle(split.Pieces.Column(part));
        }
    }

    /// <summary>An offer is what a column adds to the weight of its parts, and below that, the column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Take(Span<long> offered, ParitySet columns)
    {
        offered.Sort();
        foreach (long offer in offered)
        {
            var pair = split.PartsOf.Column((int)offer);
            if (offer >= 0 || !single.Contains(pair[0]) || !single.Contains(pair[1]))
                continue;
            single.Toggle(pair[0]);
            single.Toggle(pair[1]);
            columns.Toggle((int)offer);
        }
    }

    private long Alone(int part)
    {
        long weight = 0;
        foreach (int column in split.Pieces.Column(part))
            weight += weights[column];
        return weight;
    }
}
