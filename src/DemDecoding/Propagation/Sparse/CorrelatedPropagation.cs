using System.Runtime.CompilerServices;
using DemDecoding.Graphs;
using DemDecoding.Sectors;

namespace DemDecoding.Propagation;

/// <summary>
/// BP on the whole problem, as BP on the components with correlated reweighting. A component's prior odds are the sum
/// of its columns' shares, and a Y-type hyperedge's share grows as its other component becomes likely and lacks another
/// cause. That has far fewer edges than plain BP, and none of the short loops of a hyperedge and its components.
/// </summary>
/// <remarks>Unchecked: hyperedges name only components, columns and hyperedges.</remarks>
internal sealed unsafe class CorrelatedPropagation(
    Decomposition decomposition, ShotWeights weights, SparsePropagation propagation, Tempering tempering)
    : IShotPropagation, IBeliefs
{
    private readonly Hyperedges hyperedges = decomposition.Hyperedges;

    /// <summary>What each hyperedge adds to its partner's odds, and all that each component gains so.</summary>
    private readonly float[] boosts = Scratch.Zeros<float>(decomposition.Hyperedges.All.Length);
    private readonly float[] gains = Scratch.Zeros<float>(weights.Components.Length);

    /// <summary>What that has taken off each component's prior.</summary>
    private readonly int[] savings = Scratch.Zeros<int>(weights.Components.Length);

    /// <summary>The components that have reweighed others in this run, and those others.</summary>
    private readonly DistinctList sources = new(weights.Components.Length), targets = new(weights.Components.Length);
    private readonly DistinctList kept = new(weights.Components.Length);
    private readonly IntList scratch = new(decomposition.Hyperedges.All.Length + 1);

    public SparsePropagation OfComponents => propagation;

    public IBeliefs Run(in Region region, in Variation variation, Shortlist unreliable, CancellationToken cancellation)
    {
        foreach (int source in sources.Span)
            boosts.AsSpan(hyperedges.Start(source)..hyperedges.Start(source + 1)).Clear();
        foreach (int target in targets.Span)
            (gains[target], savings[target]) = (0, 0);
        sources.Clear();
        targets.Clear();
        propagation.Propagate(region, variation, decomposition.HasTwoGraphs ? this : null, cancellation);

        kept.Clear();
        kept.Add(propagation.Below(variation.Cut));
        foreach (int column in kept.Span)
            unreliable.Add(column, Rank(column, tempering.Temper(weights.Columns[column])), weights.IsPossible(column));

        // A hyperedge is judged by its less likely component, which has heard from the other.
        foreach (int at in HyperedgesBelow(variation.Cut))
        {
            var (column, partner, _) = hyperedges.All[at];
            int rank = Rank(partner, tempering.OfOdds(weights.Odds[column] + boosts[at]));
            unreliable.Add(column, rank, wanted: rank < variation.Cut & weights.IsPossible(column));
        }

        return this;
    }

    public int Of(int column)
    {
        int belief = tempering.Temper(weights.Columns[column]);
        foreach (int component in decomposition.ComponentsOf.Column(column))
            belief += Math.Max(propagation.Beliefs[component], 0) - Prior(component);
        return belief;
    }

    /// <summary>Lets the likely components, some of them given twice, change their partners' priors.</summary>
    public Changes Exchange(ReadOnlySpan<int> likely)
    {
        scratch.Clear();
        sources.Add(likely);
        foreach (int source in sources.Span)
            Boost(source, against: Weight.ToOdds(tempering.Restore(Prior(source) - propagation.Beliefs[source])));
        targets.Add(scratch.Span);

        scratch.Clear();
        var changes = scratch.Extend(targets.Count);
        for (int at = 0; at < changes.Length; at++)
        {
            int target = targets.Span[at];
            float odds = Weight.ToOdds(weights.Components[target]) + float.MaxNative(gains[target], 0);
            savings[target] += changes[at] = Prior(target) - tempering.OfOdds(odds);
        }

        return new Changes(targets.Span, changes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Prior(int component) => tempering.Prior(weights.Components[component]) - savings[component];

    /// <summary>
    /// About -log of a column's probability, given its share of a component as a prior. A component cannot be more than
    /// certain, so a belief in its favour counts only a quarter, to break ties.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Rank(int component, int share)
    {
        int belief = propagation.Beliefs[component];
        return (belief >> (belief >> 31 & 2)) + share - Prior(component);
    }

    /// <summary>The sources' hyperedges to components that are no likelier, and yet below a cut.</summary>
    [MethodImpl(Kernel.Options)]
    private ReadOnlySpan<int> HyperedgesBelow(int cut)
    {
        scratch.Clear();
        fixed (int* list = scratch.Extend(hyperedges.All.Length + 1), beliefs = propagation.Beliefs)
        fixed (Hyperedge* all = hyperedges.All)
        {
            nint count = 0;
            foreach (int source in sources.Span)
            {
                int own = beliefs[source];
                for (nint at = hyperedges.Start(source), end = hyperedges.Start(source + 1); at < end; at++)
                {
                    int other = beliefs[(uint)all[at].Partner];
                    list[count] = (int)at;
                    count += (nint)((uint)(other - cut & ~(other - own)) >> 31);
                }
            }

            return scratch.Span[..(int)count];
        }
    }

    /// <summary>
    /// Gives each of a component's hyperedges its odds over those of the alternatives: that the component did not
    /// happen, as its checks see it, or that another of its columns did.
    /// </summary>
    [MethodImpl(Kernel.Options)]
    private void Boost(int source, float against)
    {
        float fewest = Weight.ToOdds(weights.Components[source]) + against, alternatives = fewest + gains[source];
        var own = hyperedges.Of(source);
        fixed (float* odds = weights.Odds, gain = gains, all = boosts)
        fixed (int* list = scratch.Extend(own.Length))
        {
            float* boost = all + hyperedges.Start(source);
            for (int at = 0; at < own.Length; at++)
            {
                float share = odds[own[at].Column] / float.MaxNative(alternatives - all[own[at].Reverse], fewest);
                gain[list[at] = own[at].Partner] += share - boost[at];
                boost[at] = share;
            }
        }
    }
}
