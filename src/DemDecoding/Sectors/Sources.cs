using System.Runtime.CompilerServices;
using DemDecoding.Graphs;

namespace DemDecoding.Sectors;

/// <summary>The components that have at most four checks, and partners in a graph of the basis.</summary>
internal sealed class Sources
{
    private readonly Decomposition decomposition;
    private readonly ShotWeights weights;

    /// <summary>Where each source is among the items of <see cref="At"/>, if it can change.</summary>
    private readonly int[] places;

    public Sources(Decomposition decomposition, ShotWeights weights, bool canChange)
    {
        var (graph, end) = (decomposition.Components, decomposition.BasisEnd);
        (this.decomposition, this.weights, CanChange) = (decomposition, weights, canChange);
        (At, Offers) = (new(graph.CheckCount, shares: !canChange), new(graph.ColumnCount, shares: !canChange));
        (places, Touches) = (new int[graph.ColumnCount], new bool[graph.CheckCount]);
        for (int check = 0; decomposition.HasTwoGraphs && check < graph.CheckCount; check++)
        {
            int? origin = null;
            foreach (int component in graph.Rows.Column(check))
            {
                var ends = graph.Checks.Column(component);
                var hyperedges = decomposition.Hyperedges.Of(component);
                if (ends[0] != check || ends.Length > 4 || hyperedges.IsEmpty || hyperedges[0].Partner >= end)
                    continue;
                foreach (var (column, partner, _) in hyperedges)
                    Offers.Add(new Offer(partner - (origin ??= partner), Price(component, column)));
                var (b, c, d) = (ends[ends.Length / 3], ends[2 * ends.Length / 3], ends[^1]);
                Touches[check] = Touches[b] = Touches[c] = Touches[d] = true;
                int offers = Offers.Close(component, origin ?? 0);
                places[component] = At.Add(new Source(b - check, c - check, d - check, Claim(component), offers));
            }

            At.Close(check, origin ?? 0);
        }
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
        var offers = Offers[component];
        if (!offers.IsEmpty)
            At.Items[places[component]].Claim = Claim(component);
        for (int at = 0; at < offers.Length; at++)
            offers[at].Weight = Price(component, decomposition.Hyperedges.Of(component)[at].Column);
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
