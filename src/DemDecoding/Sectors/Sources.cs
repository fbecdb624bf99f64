using System.Runtime.CompilerServices;
using DemDecoding.Graphs;

namespace DemDecoding.Sectors;

/// <summary>The components that have at most four checks, and partners in a graph of the basis.</summary>
internal sealed class Sources
{
    private readonly Decomposition decomposition;
    private readonly ShotWeights weights;

    /// <summary>Where each component is among the items of <see cref="At"/>, or 0 if it is no source.</summary>
    private readonly int[] places;

    public Sources(Decomposition decomposition, ShotWeights weights, bool canChange)
    {
        var (graph, end) = (decomposition.Components, decomposition.BasisEnd);
        (this.decomposition, this.weights, CanChange) = (decomposition, weights, canChange);
        var sources = new StencilBuilder<Source>(graph.CheckCount, shares: !canChange);
        var offers = new StencilBuilder<Offer>(graph.ColumnCount, shares: !canChange);
        (places, Touches) = (new int[graph.ColumnCount], new bool[graph.CheckCount]);
        for (int check = 0; check < graph.CheckCount; check++)
        {
            int? origin = null;
            foreach (int component in graph.Rows.Column(check))
            {
                var ends = graph.Checks.Column(component);
                var hyperedges = decomposition.Hyperedges.Of(component);
                if (ends[0] != check || ends.Length > 4 || hyperedges.IsEmpty || hyperedges[0].Partner >= end)
                    continue;
                foreach (var (column, partner, _) in hyperedges)
                    offers.Add(new Offer(partner - (origin ??= partner), Price(component, column)));
                var (b, c, d) = (ends[ends.Length / 3], ends[2 * ends.Length / 3], ends[^1]);
                Touches[check] = Touches[b] = Touches[c] = Touches[d] = true;
                var source = new Source(b - check, c - check, d - check, Claim(component), offers.Close(origin: 0));
                places[component] = sources.Add(source);
            }

            sources.Close(origin ?? 0);
        }

        (At, Offers) = (new(sources), new(offers));
    }

    public bool CanChange { get; }

    /// <summary>The sources that begin at each check. Its origin is that of all their offers.</summary>
    public Stencils<Source> At { get; }

    public Stencils<Offer> Offers { get; }

    /// <summary>Whether any source has each check.</summary>
    public bool[] Touches { get; }

    /// <summary>Takes note that a component's columns have other weights. It needs <see cref="CanChange"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Refresh(int component)
    {
        if (places[component] == 0)
            return;
        ref var source = ref At.Items[places[component]];
        (source.Claim, int at) = (Claim(component), source.Offers);
        foreach (var (column, _, _) in decomposition.Hyperedges.Of(component))
            Offers.Items[at++].Weight = Price(component, column);
    }

    private float Claim(int component) =>
        Weight.ToOdds(weights.Components[component] / decomposition.Components.Checks.Column(component).Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Price(int component, int column) => weights.IsPossible(column)
        ? Math.Max(weights.Columns[column] - weights.Components[component], 0) + 1
        : Weight.Impossible;
}

/// <summary>
/// A source's other checks, counted from its first and repeated if it has fewer. Its claim on each of their events is
/// its odds, shared among them.
/// </summary>
internal record struct Source(int B, int C, int D, float Claim, int Offers);

/// <summary>A partner of a source, and what it weighs if that has happened: at least 1.</summary>
internal record struct Offer(int Partner, int Weight);
