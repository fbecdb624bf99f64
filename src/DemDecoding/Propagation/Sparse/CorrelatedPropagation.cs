using System.Runtime.CompilerServices;
using DemDecoding.Graphs;
using DemDecoding.Sectors;

namespace DemDecoding.Propagation;

/// <summary>
/// BP on the whole problem, as BP on the components with correlated reweighting. A component's prior odds are the sum
/// of its columns' shares, and a Y-type hyperedge's share grows as its other component becomes likely and lacks another
/// cause. That has far fewer edges than plain BP, and none of the short loops of a hyperedge and its components.
/// </summary>
internal sealed unsafe class CorrelatedPropagation : IShotPropagation, IBeliefs, IReweighting
{
    private readonly Decomposition decomposition;
    private readonly Hyperedges hyperedges;
    private readonly ShotWeights weights;
    private readonly SparsePropagation propagation;
    private readonly Tempering tempering;

    /// <summary>For each hyperedge, its column's odds, and what it adds to its partner's beyond those.</summary>
    private readonly float[] hyperedgeOdds, boosts;
    private readonly float[] odds, restingOdds;
    private readonly int[] priors, restingPriors, targets;
    private readonly bool[] isTarget;

    /// <summary>The components that have reweighed others, the targets, in this run.</summary>
    private readonly Shortlist sources;
    private readonly ParitySet stale;
    private readonly Marks unreliable;
    private readonly IntList candidates = new(), amounts = new();
    private int targetCount;

    public CorrelatedPropagation(
        Decomposition decomposition, ShotWeights weights, SparsePropagation propagation, Tempering tempering)
    {
        (this.decomposition, this.weights, this.propagation) = (decomposition, weights, propagation);
        (hyperedges, this.tempering) = (decomposition.Hyperedges, tempering);
        int count = decomposition.Components.ColumnCount;
        (hyperedgeOdds, boosts) = (new float[hyperedges.All.Length], new float[hyperedges.All.Length]);
        (odds, restingOdds, unreliable) = (new float[count], new float[count], new Marks(count));
        (priors, restingPriors) = (new int[count], new int[count]);
        (targets, isTarget, sources, stale) = (new int[count + 1], new bool[count], new(count), new(count));
        for (int component = 0; component < count; component++)
            Rest(component);
    }

    public SparsePropagation OfComponents => propagation;

    /// <summary>Takes note of components whose weights are others from now on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reweigh(ReadOnlySpan<int> components)
    {
        foreach (int component in components)
        {
            if (!stale.Contains(component))
                stale.Toggle(component);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public IBeliefs Run(in Region region, in Variation variation, CancellationToken cancellation)
    {
        Forget();
        propagation.Run(region, variation, decomposition.HasTwoGraphs ? this : null, cancellation);
        return this;
    }

    /// <summary>Adds each unreliable component alone, and the likely hyperedges between them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ListUnreliable(int cut, Shortlist columns)
    {
        ListComponents(cut, columns);
        ListHyperedges(cut, columns);
    }

    public int Of(int column)
    {
        int belief = tempering.Temper(weights.Columns[column]);
        foreach (int component in decomposition.ComponentsOf.Column(column))
            belief += Math.Max(propagation.Beliefs[component], 0) - priors[component];
        return belief;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListComponents(int cut, Shortlist columns)
    {
        var below = propagation.Below(cut);
        candidates.Clear();
        unreliable.Clear();
        var room = candidates.Extend(below.Length);
        int count = 0;
        foreach (int component in below)
            count += unreliable.Add(room[count] = component) ? 1 : 0;

        foreach (int component in room[..count])
        {
            foreach (int column in decomposition.Alone.Column(component))
            {
                int rank = Rank(component, tempering.Temper(weights.Columns[column]));
                columns.Add(column, rank, weights.IsPossible(column));
            }
        }
    }

    /// <summary>A hyperedge is judged by its less likely component, which has heard from the other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListHyperedges(int cut, Shortlist columns)
    {
        foreach (int at in HyperedgesBelow(cut))
        {
            var (column, partner, _) = hyperedges.All[at];
            int rank = Rank(partner, tempering.OfOdds(hyperedgeOdds[at] + boosts[at]));
            columns.Add(column, rank, wanted: rank < cut & weights.IsPossible(column));
        }
    }

    /// <summary>
    /// The sources' hyperedges to components that are no likelier than they are, and yet below a cut.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private ReadOnlySpan<int> HyperedgesBelow(int cut)
    {
        candidates.Clear();
        fixed (int* room = candidates.Extend(hyperedges.All.Length + 1), beliefs = propagation.Beliefs)
        fixed (Hyperedge* all = hyperedges.All)
        {
            nint count = 0;
            foreach (int component in sources.Columns)
            {
                int own = beliefs[component];
                for (nint at = hyperedges.Start(component), end = hyperedges.Start(component + 1); at < end; at++)
                {
                    int other = beliefs[(uint)all[at].Partner];
                    room[count] = (int)at;
                    count += (nint)((uint)(other - cut & ~(other - own)) >> 31);
                }
            }

            return candidates.Span[..(int)count];
        }
    }

    /// <summary>
    /// About -log of a column's probability, given its share of a component as a prior. A component cannot be more than
    /// certain, so a belief in its favour counts only a quarter, to break ties.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Rank(int component, int share)
    {
        int belief = propagation.Beliefs[component];
        return (belief >> (belief >> 31 & 2)) + share - priors[component];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rest(int component)
    {
        for (int at = hyperedges.Start(component); at < hyperedges.Start(component + 1); at++)
            hyperedgeOdds[at] = weights.Odds[hyperedges.All[at].Column];
        odds[component] = restingOdds[component] = Weight.ToOdds(weights.Components[component]);
        priors[component] = restingPriors[component] = tempering.Prior(weights.Components[component]);
        propagation.SetPrior(component, priors[component]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forget()
    {
        foreach (int component in stale.Span)
            Rest(component);
        foreach (int component in sources.Columns)
            boosts.AsSpan(hyperedges.Start(component)..hyperedges.Start(component + 1)).Clear();
        foreach (int target in targets.AsSpan(0, targetCount))
            (isTarget[target], odds[target], priors[target]) = (false, restingOdds[target], restingPriors[target]);

        stale.Clear();
        sources.Clear();
        targetCount = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    Changes IReweighting.Exchange(ReadOnlySpan<int> likely, int[] beliefs)
    {
        sources.Add(likely, beliefs);
        foreach (int component in sources.Columns)
            Boost(component, against: Weight.ToOdds(tempering.Restore(priors[component] - beliefs[component])));

        amounts.Clear();
        Span<int> changed = targets.AsSpan(0, targetCount), changes = amounts.Extend(targetCount);
        var (sums, least, known, heat) = (odds, restingOdds, priors, tempering);
        for (int at = 0; at < changed.Length; at++)
        {
            int component = changed[at], prior = heat.OfOdds(float.MaxNative(sums[component], least[component]));
            (changes[at], known[component]) = (known[component] - prior, prior);
        }

        return new Changes(changed, changes);
    }

    /// <summary>
    /// Gives each of a component's hyperedges its odds over those of the alternatives: that the component did not
    /// happen, as its checks see it, or that another of its columns did. Unchecked: hyperedges name only components,
    /// columns and hyperedges.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Boost(int component, float against)
    {
        float alternatives = odds[component] + against, fewest = restingOdds[component] + against;
        fixed (Hyperedge* all = hyperedges.All)
        fixed (float* own = hyperedgeOdds, sums = odds, boost = boosts)
        fixed (bool* targeted = isTarget)
        fixed (int* list = targets)
        {
            nint count = targetCount;
            for (nint at = hyperedges.Start(component), end = hyperedges.Start(component + 1); at < end; at++)
            {
                nint partner = all[at].Partner;
                float share = own[at] / float.MaxNative(alternatives - boost[all[at].Reverse], fewest);
                sums[partner] += share - boost[at];
                boost[at] = share;
                list[count] = (int)partner;
                count += targeted[partner] ? 0 : 1;
                targeted[partner] = true;
            }

            targetCount = (int)count;
        }
    }
}
