using System.Runtime.CompilerServices;
using DemDecoding.Reduction;
using DemDecoding.Sectors;

namespace DemDecoding.Propagation;

/// <summary>
/// Lets each side of a split problem reweigh the other. A part's prior odds are the sum of its columns' shares, and the
/// share of a column of two parts grows as the other part becomes likely and lacks another cause. With BP on the parts,
/// that makes BP on the whole problem, with far fewer edges and without the short loops of a column and its parts.
/// </summary>
internal sealed unsafe class Coupling : IBeliefs
{
    /// <summary>The share of its odds that a column keeps while nothing is known of its other part.</summary>
    private const float RestingShare = 0.3f;

    /// <summary>There are several columns of two parts for each of one, so theirs is a stricter cut.</summary>
    private static readonly int LinkHandicap = Weight.OfNats(1);

    private readonly SplitProblem split;
    private readonly Links links;
    private readonly ShotWeights weights;
    private readonly SparsePropagation propagation;
    private readonly Tempering tempering;

    /// <summary>
    /// For each link, its column's odds, and what it adds to its partner's odds beyond the resting share.
    /// </summary>
    private readonly float[] linkOdds, boosts;
    private readonly float[] odds, restingOdds;
    private readonly int[] priors, restingPriors, listeners;
    private readonly bool[] listens;
    private readonly Shortlist speakers;
    private readonly ParitySet stale;
    private readonly Marks unreliable;
    private readonly IntList candidates = new(), news = new();
    private int listenerCount;

    public Coupling(SplitProblem split, ShotWeights weights, SparsePropagation propagation, Tempering tempering)
    {
        (this.split, this.weights, this.propagation) = (split, weights, propagation);
        (links, this.tempering) = (split.Links, tempering);
        int count = split.Parts.ColumnCount;
        (linkOdds, boosts) = (new float[links.All.Length], new float[links.All.Length]);
        (odds, restingOdds, unreliable) = (new float[count], new float[count], new Marks(count));
        (priors, restingPriors) = (new int[count], new int[count]);
        (listeners, listens, speakers, stale) = (new int[count + 1], new bool[count], new(count), new(count));
        for (int part = 0; part < count; part++)
            Rest(part);
    }

    /// <summary>Notes parts whose columns have other weights from now on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reweigh(ReadOnlySpan<int> parts)
    {
        foreach (int part in parts)
        {
            if (!stale.Contains(part))
                stale.Toggle(part);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Start(ReadOnlySpan<int> syndrome, Variation variation)
    {
        Forget();
        propagation.Start(syndrome, variation);
    }

    /// <summary>Runs BP on both sides, with an exchange between them after every second sweep.</summary>
    /// <param name="sweeps">How many to make.</param>
    /// <param name="worthTelling">The belief below which a part reweighs its partners.</param>
    /// <param name="cancellation">Stops it between sweeps.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(int sweeps, int worthTelling, CancellationToken cancellation)
    {
        while (propagation.Sweeps < sweeps)
        {
            cancellation.ThrowIfCancellationRequested();
            propagation.Sweep();
            if (propagation.Sweeps % 2 == 0 && split.HasTwoSides)
                Exchange(worthTelling);
        }
    }

    /// <summary>Adds the unreliable columns: each unreliable part alone, and the likely links between them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void List(int cut, Shortlist columns)
    {
        ListParts(cut, columns);
        ListLinks(cut - LinkHandicap, columns);
    }

    public int Of(int column)
    {
        int belief = tempering.Temper(weights.Columns[column]);
        foreach (int part in split.PartsOf.Column(column))
            belief += Math.Max(propagation.Beliefs[part], 0) - priors[part];
        return belief;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListParts(int cut, Shortlist columns)
    {
        var below = propagation.Below(cut);
        candidates.Clear();
        unreliable.Clear();
        var room = candidates.Extend(below.Length);
        int count = 0;
        foreach (int part in below)
            count += unreliable.Add(room[count] = part) ? 1 : 0;

        foreach (int part in room[..count])
        {
            foreach (int column in split.Pieces.Column(part))
                columns.Add(column, Rank(part, tempering.Temper(weights.Columns[column])), weights.IsPossible(column));
        }
    }

    /// <summary>A link is judged by its less likely part, which has heard from the other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListLinks(int cut, Shortlist columns)
    {
        foreach (int link in LinksBelow(cut))
        {
            var (column, partner, _) = links.All[link];
            int rank = Rank(partner, tempering.OfOdds(linkOdds[link] * RestingShare + boosts[link]));
            columns.Add(column, rank, wanted: rank < cut & weights.IsPossible(column));
        }
    }

    /// <summary>The speakers' links to parts that are no likelier than they are, and yet below a cut.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private ReadOnlySpan<int> LinksBelow(int cut)
    {
        candidates.Clear();
        fixed (int* room = candidates.Extend(links.All.Length + 1), beliefs = propagation.Beliefs)
        fixed (Link* all = links.All)
        {
            nint count = 0;
            foreach (int part in speakers.Columns)
            {
                int own = beliefs[part];
                for (nint link = links.Start(part), end = links.Start(part + 1); link < end; link++)
                {
                    int other = beliefs[(uint)all[link].Partner];
                    room[count] = (int)link;
                    count += (nint)((uint)(other - cut & ~(other - own)) >> 31);
                }
            }

            return candidates.Span[..(int)count];
        }
    }

    /// <summary>
    /// About -log of a column's probability, given its share of a part as a prior. A part cannot be more than certain,
    /// so a belief in its favour counts only a quarter, to break ties.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Rank(int part, int share)
    {
        int belief = propagation.Beliefs[part];
        return (belief >> (belief >> 31 & 2)) + share - priors[part];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rest(int part)
    {
        float sum = 0;
        foreach (int column in split.ColumnsOf.Column(part))
            sum += weights.Odds[column] * (split.PartsOf.Column(column).Length == 1 ? 1 : RestingShare);
        for (int link = links.Start(part); link < links.Start(part + 1); link++)
            linkOdds[link] = weights.Odds[links.All[link].Column];
        odds[part] = restingOdds[part] = sum;
        propagation.SetPrior(part, priors[part] = restingPriors[part] = tempering.Prior(Weight.OfOdds(sum)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forget()
    {
        foreach (int part in stale.Span)
            Rest(part);
        foreach (int part in speakers.Columns)
            boosts.AsSpan(links.Start(part)..links.Start(part + 1)).Clear();
        var told = listeners.AsSpan(0, listenerCount);
        propagation.Untell(told);
        foreach (int part in told)
            (listens[part], odds[part], priors[part]) = (false, restingOdds[part], restingPriors[part]);

        stale.Clear();
        speakers.Clear();
        listenerCount = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Exchange(int worthTelling)
    {
        int[] beliefs = propagation.Beliefs;
        speakers.Add(propagation.Below(worthTelling), beliefs);
        foreach (int part in speakers.Columns)
            Speak(part, against: Weight.ToOdds(tempering.Restore(priors[part] - beliefs[part])));

        news.Clear();
        Span<int> told = listeners.AsSpan(0, listenerCount), changes = news.Extend(listenerCount);
        var (sums, least, known, heat) = (odds, restingOdds, priors, tempering);
        for (int at = 0; at < told.Length; at++)
        {
            int part = told[at], prior = heat.OfOdds(float.MaxNative(sums[part], least[part]));
            (changes[at], known[part]) = (prior - known[part], prior);
        }

        propagation.Tell(told, changes);
    }

    /// <summary>
    /// Gives each of a part's links its odds over those of the alternatives: that the part did not happen, as its
    /// checks see it, or that another of its columns did. Unchecked: links name only parts, columns and links.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Speak(int part, float against)
    {
        float alternatives = odds[part] + against, fewest = restingOdds[part] + against;
        fixed (Link* all = links.All)
        fixed (float* own = linkOdds, sums = odds, boost = boosts)
        fixed (bool* listening = listens)
        fixed (int* heard = listeners)
        {
            nint count = listenerCount;
            for (nint link = links.Start(part), end = links.Start(part + 1); link < end; link++)
            {
                nint partner = all[link].Partner;
                float share = own[link] / float.MaxNative(alternatives - boost[all[link].Reverse], fewest);
                sums[partner] += share - boost[link];
                boost[link] = share;
                heard[count] = (int)partner;
                count += listening[partner] ? 0 : 1;
                listening[partner] = true;
            }

            listenerCount = (int)count;
        }
    }
}
