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

    /// <summary>A part that is less likely than this belief would hardly change its partners.</summary>
    private static readonly int WorthTelling = Weight.OfNats(3.5);

    /// <summary>There are several columns of two parts for each of one, so theirs is a stricter cut.</summary>
    private static readonly int LinkHandicap = Weight.OfNats(1);

    private readonly SplitProblem split;
    private readonly Links links;
    private readonly ShotWeights weights;
    private readonly SparsePropagation propagation;
    private readonly PaddedRows rows;
    private readonly Tempering tempering;

    /// <summary>For each link, what it adds to its partner's odds, beyond the resting share.</summary>
    private readonly float[] boosts;
    private readonly float[] odds, restingOdds;
    private readonly int[] priors, quiet, listeners;
    private readonly bool[] listens;
    private readonly Shortlist speakers;
    private readonly ParitySet stale;
    private readonly IntList candidates = new();
    private int listenerCount;

    public Coupling(
        SplitProblem split, ShotWeights weights, SparsePropagation propagation, PaddedRows rows, Tempering tempering)
    {
        (this.split, this.weights, this.propagation, this.rows) = (split, weights, propagation, rows);
        (links, this.tempering) = (split.Links, tempering);
        int count = split.Parts.ColumnCount;
        (boosts, odds, restingOdds) = (new float[links.All.Length], new float[count], new float[count]);
        (priors, quiet) = (new int[count], new int[count]);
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
        propagation.Start(syndrome, quiet, variation);
    }

    /// <summary>Runs BP on both sides, with an exchange between them after every second sweep.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(int sweeps, CancellationToken cancellation)
    {
        while (propagation.Sweeps < sweeps)
        {
            cancellation.ThrowIfCancellationRequested();
            propagation.Sweep();
            if (propagation.Sweeps % 2 == 0 && split.HasTwoSides)
                Exchange();
        }
    }

    /// <summary>Lists the unreliable columns: each unreliable part alone, and the likely links between them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void List(int cut, Shortlist columns)
    {
        int[] beliefs = propagation.Beliefs;
        columns.Clear();
        foreach (int part in propagation.Below(cut))
        {
            foreach (int column in split.Pieces.Column(part))
            {
                int weight = weights.Columns[column];
                columns.Add(column, Rank(part, tempering.Temper(weight)), wanted: weight < Weight.Impossible);
            }
        }

        // A link is judged by its less likely part, which has heard from the other.
        candidates.Clear();
        var room = candidates.Extend(links.All.Length + 1);
        int count = 0, linkCut = cut - LinkHandicap;
        foreach (int part in speakers.Columns)
        {
            var ties = links.Of(part);
            for (int at = 0, first = links.Start(part), own = beliefs[part]; at < ties.Length; at++)
            {
                int other = beliefs[ties[at].Partner];
                room[count] = first + at;
                count += (other - linkCut & ~(other - own)) >>> 31;
            }
        }

        foreach (int link in room[..count])
        {
            var (column, partner, _) = links.All[link];
            int rank = Rank(partner, Prior(Share(link)));
            columns.Add(column, rank, wanted: rank < linkCut & weights.Columns[column] < Weight.Impossible);
        }
    }

    public int Of(int column)
    {
        int belief = tempering.Temper(weights.Columns[column]);
        foreach (int part in split.PartsOf.Column(column))
            belief += Math.Max(propagation.Beliefs[part], 0) - priors[part];
        return belief;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Share(int link) => weights.Odds[links.All[link].Column] * RestingShare + boosts[link];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Prior(float sum) => tempering.Temper(Weight.OfOdds(sum));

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
        odds[part] = restingOdds[part] = sum;
        priors[part] = tempering.Prior(Weight.OfOdds(sum));
        propagation.Beliefs[part] = quiet[part] = priors[part] + rows.QuietSums[part];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forget()
    {
        foreach (int part in stale.Span)
            Rest(part);
        foreach (int part in speakers.Columns)
            boosts.AsSpan(links.Start(part)..links.Start(part + 1)).Clear();
        foreach (int part in listeners.AsSpan(0, listenerCount))
        {
            (listens[part], odds[part]) = (false, restingOdds[part]);
            priors[part] = (propagation.Beliefs[part] = quiet[part]) - rows.QuietSums[part];
        }

        stale.Clear();
        speakers.Clear();
        listenerCount = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Exchange()
    {
        int[] beliefs = propagation.Beliefs;
        speakers.Add(propagation.Below(WorthTelling), beliefs);
        foreach (int part in speakers.Columns)
            Speak(part, against: Weight.ToOdds(tempering.Restore(priors[part] - beliefs[part])));
        foreach (int part in listeners.AsSpan(0, listenerCount))
        {
            int prior = Prior(float.MaxNative(odds[part], restingOdds[part]));
            propagation.Tell(part, prior - priors[part]);
            priors[part] = prior;
        }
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
        fixed (float* own = weights.Odds, sums = odds, boost = boosts)
        fixed (bool* listening = listens)
        fixed (int* heard = listeners)
        {
            nint count = listenerCount;
            for (nint link = links.Start(part), end = links.Start(part + 1); link < end; link++)
            {
                nint partner = all[link].Partner;
                float share = own[all[link].Column] / float.MaxNative(alternatives - boost[all[link].Reverse], fewest);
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
