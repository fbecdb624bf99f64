namespace DemDecoding.Experiments.Estimates;

/// <summary>
/// Turns a guide's failing errors into the rate of another decoder, at the model's own noise. Chains walk over the
/// errors that either fails on. By Kac's lemma, a walk from one failure of the guide to the next meets, in the mean, as
/// many failures of the decoder as their rates' ratio, so no walk needs time to settle.
/// </summary>
internal sealed class Handover(Faults faults, Trials decoder, Trials guide)
{
    /// <summary>A repeat has as many chains as can take this many steps, which lets most walks end.</summary>
    private const int StepsPerChain = 200;

    /// <summary>The share of the budget in which walks may begin. The rest lets the long ones end.</summary>
    private const double OpenShare = 0.7;

    /// <summary>If unfinished walks hold more of the rate than this, they would have added an unknown amount.</summary>
    private const double MostUnfinished = 0.25;

    /// <summary>Failures that are much rarer than the guide's are too few among its chains, and come out low.</summary>
    private const int MostAdvantage = 30;

    private readonly RaisedNoise noise = new(faults, coldness: 1);

    public Verdict Run(Repeat[] guided, ulong seed)
    {
        // One trial from each repeat shows the decoder's pace.
        decoder.Failures(guided.Length, (repeat, _) => guided[repeat].Chains.FirstOrDefault()?.Error);
        int size = Repeat.SizeFor(1 / decoder.Pace / (guided.Length * StepsPerChain));
        Repeat[] repeats = [.. guided.Select((repeat, index) => repeat.Copy(size, Hash.Of((ulong)index, seed)))];
        Chain[] chains = [.. repeats.SelectMany(repeat => repeat.Chains)];
        Walker[] walkers = [.. chains.Zip(
            decoder.Failures(chains.Length, (chain, _) => chains[chain].Error) ?? [],
            (chain, failure) => new Walker(chain) { DecoderFails = failure is not null })];
        Walk(walkers);
        if (walkers is [] or [{ Walks: 0, StepsAway: 0 }, ..])
            return Verdict.None("The budget ran out before the chains took a step. Allow more time.");

        double guideRate = repeats.Sum(repeat => repeat.Rate), unfinished = 0;
        for (int repeat = 0, start = 0; repeat < repeats.Length; start += repeats[repeat++].Chains.Length)
            unfinished += Reweigh(walkers[start..][..repeats[repeat].Chains.Length]);
        double rate = repeats.Sum(repeat => repeat.Rate);
        return unfinished > MostUnfinished * (rate - unfinished)
            ? Verdict.None("The decoder fails in ways that its guide does not, and the chains did not come back from "
                + "them. Allow more time, or use no guide.")
            : guideRate > MostAdvantage * rate
            ? Verdict.None($"The guide fails over {MostAdvantage} times as often, so it cannot lead. Use a better one.")
            : Verdict.Of(repeats);
    }

    /// <summary>
    /// Gives one repeat's chains their shares of the decoder's rate: their failures over the repeat's walks. To divide
    /// by a chain's own walks would count a long one again for each that it had no time for. A walk that is cut short
    /// is taken to be half done, as it is in the mean, since it is as likely to run backward as forward.
    /// </summary>
    /// <returns>The part of the rate that unfinished walks have found so far.</returns>
    private static double Reweigh(Walker[] walkers)
    {
        double walks = walkers.Sum(walker => walker.Chain.Share * (walker.Walks + Math.Sign(walker.StepsAway)))
            / walkers.Sum(walker => walker.Chain.Share);
        double unfinished = walkers.Sum(walker => walker.Chain.Share * walker.StepsAway / walks);
        foreach (var walker in walkers)
            walker.Chain.Share *= (walker.Failures + walker.StepsAway) / walks;
        return unfinished;
    }

    /// <summary>All chains make as many walks, so that long walks count as much as they should.</summary>
    private void Walk(Walker[] walkers)
    {
        var moves = new Moves(noise);
        int quota = 1;
        for (var active = walkers; active.Length > 0; active = Array.FindAll(walkers, walker => walker.Walks < quota))
        {
            var proposals = new int[]?[active.Length];
            var own = decoder.Failures(
                active.Length, (at, random) => proposals[at] = moves.Propose(active[at].Chain.Error, random));
            if (own is null)
                return;
            var theirs = guide.Check(proposals);
            foreach (var (at, walker) in active.Index())
                walker.Step(own[at], theirs[at]);

            if (decoder.Spent >= 1)
                return;
            if (decoder.Spent < OpenShare && 2 * walkers.Count(walker => walker.Walks < quota) < walkers.Length)
                quota++;
        }
    }

    private sealed class Walker(Chain chain)
    {
        public Chain Chain => chain;

        public bool DecoderFails { get; set; }

        /// <summary>The steps that ended at a failure of the guide.</summary>
        public int Walks { get; private set; }

        /// <summary>Those that ended at a failure of the decoder.</summary>
        public int Failures { get; private set; }

        /// <summary>The steps since the last failure of the guide.</summary>
        public int StepsAway { get; private set; }

        /// <param name="own">The proposed error, if the decoder failed on it.</param>
        /// <param name="theirs">The same for the guide.</param>
        public void Step(int[]? own, int[]? theirs)
        {
            bool guideFails = StepsAway == 0;
            if ((own ?? theirs) is { } error)
            {
                chain.MoveTo(error);
                (DecoderFails, guideFails) = (own is not null, theirs is not null);
            }

            Failures += DecoderFails ? 1 : 0;
            (Walks, StepsAway) = guideFails ? (Walks + 1, 0) : (Walks, StepsAway + 1);
        }
    }
}
