using System.Runtime.CompilerServices;

namespace DemDecoding.Sectors;

/// <summary>
/// Turns components back into columns, taking a component and its partner as one column wherever that is lighter.
/// </summary>
internal sealed class Pairing(Decomposition decomposition, int[] weights)
{
    /// <summary>
    /// Offers are ranked this many at a time. Those that compete lie together, as the components come.
    /// </summary>
    private const int Round = 64;

    private readonly Marks single = new(decomposition.Components.ColumnCount);
    private long[] offers = [];

    /// <summary>
    /// Toggles columns that add up to these components, pairing greedily from the largest saving down.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Lift(ReadOnlySpan<int> components, ParitySet columns)
    {
        single.Clear();
        foreach (int component in components)
            single.Add(component);

        int count = 0;
        foreach (int component in components)
        {
            bool isSecond = component >= decomposition.FirstGraphCount;
            foreach (var (column, partner, _) in isSecond ? decomposition.Hyperedges.Of(component) : [])
            {
                if (!single.Contains(partner))
                    continue;
                Scratch.Reserve(ref offers, count + 1);
                offers[count++] = weights[column] - WeightAlone(component) - WeightAlone(partner) << 32 | (uint)column;
            }

            if (count < Round)
                continue;
            Take(offers.AsSpan(0, count), columns);
            count = 0;
        }

        Take(offers.AsSpan(0, count), columns);
        foreach (int component in components)
        {
            if (single.Contains(component))
                columns.Toggle(decomposition.Alone.Column(component));
        }
    }

    /// <summary>An offer is what a column adds to the weight of its components, and below that, the column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Take(Span<long> offered, ParitySet columns)
    {
        offered.Sort();
        foreach (long offer in offered)
        {
            var pair = decomposition.ComponentsOf.Column((int)offer);
            if (offer >= 0 || !single.Contains(pair[0]) || !single.Contains(pair[1]))
                continue;
            single.Toggle(pair[0]);
            single.Toggle(pair[1]);
            columns.Toggle((int)offer);
        }
    }

    private long WeightAlone(int component)
    {
        long weight = 0;
        foreach (int column in decomposition.Alone.Column(component))
            weight += weights[column];
        return weight;
    }
}
