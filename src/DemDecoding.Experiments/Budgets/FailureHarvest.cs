using DemDecoding.Experiments.Estimates;
using DemDecoding.Experiments.Sampling;
using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Budgets;

/// <summary>Gathers errors on which a decoder fails, by sampling or from an estimate.</summary>
internal sealed class FailureHarvest
{
    private const int BatchSize = 1 << 13;

    /// <summary>The share of an estimate's work in which its chains wander on at the model's own noise.</summary>
    private const double WanderingShare = 0.3;

    private readonly Faults faults;
    private readonly IBatchDecoder decoder;
    private readonly BudgetOptions options;
    private readonly CancellationToken cancellation;
    private readonly ulong seed;
    private readonly List<Trials> stages = [];

    public FailureHarvest(
        Faults faults, Sensitivity sensitivity, IBatchDecoder decoder, BudgetOptions options,
        CancellationToken cancellation)
    {
        (this.faults, this.decoder, this.options, this.cancellation) = (faults, decoder, options, cancellation);
        (Sums, seed) = (new ExponentSums(sensitivity), options.Seed ?? ShotSequence.FreshSeed());
        Verdict = options.Estimates ? Estimate() : Sample();
    }

    public ExponentSums Sums { get; }

    /// <summary>The rate of failures.</summary>
    public Verdict Verdict { get; }

    /// <summary>The errors that the decoder was tried on.</summary>
    public long TrialCount => stages.Sum(stage => stage.Count);

    /// <summary>As many of the failures as were asked for.</summary>
    public List<int[]> Examples { get; } = [];

    /// <summary>Starts the trials for a stretch of the whole work.</summary>
    private Trials Stage(double from, double to)
    {
        long? count = options.Estimates ? options.MaxShots : options.Shots;
        var work = new Work((to - from) * options.Seconds, (long?)((to - from) * (count - 1)) + 1, null, null, seed);
        stages.Add(new(faults, decoder, work, options.Threads, Hash.Of((ulong)stages.Count, seed), cancellation));
        stages[^1].Progressed += spent => options.Report?.Invoke(double.Lerp(from, to, spent));
        return stages[^1];
    }

    private Verdict Sample()
    {
        var (trials, noise) = (Stage(0, 1), new RaisedNoise(faults, coldness: 1));
        while (trials.Count < options.Shots)
        {
            int batch = (int)Math.Min(BatchSize, options.Shots - trials.Count);
            foreach (int[] error in trials.Failures(batch, (_, random) => noise.Draw(random))!.OfType<int[]>())
                AddShot(error);
        }

        return new Verdict(Rate.Of(Sums.Failures, options.Shots), Verdict.BySampling);
    }

    private Verdict Estimate()
    {
        var splitting = new Splitting(faults, Stage(0, 1 - WanderingShare), seed) { Counted = AddShot };
        var verdict = splitting.Run();
        if (verdict is not { Method: Verdict.BySplitting, Rate.Best: var rate })
            return verdict;
        Wander(splitting.Population, rate);

        // Chains of one family are near copies, and those of one repeat are more alike than those of two.
        Examples.AddRange(splitting.Population
            .SelectMany(repeat => repeat.Chains.DistinctBy(chain => chain.Family).Index())
            .OrderBy(chain => chain.Index).Take(options.FailingShots).Select(chain => chain.Item.Error));
        return verdict;
    }

    /// <summary>
    /// Moves each chain on, and counts its error after every step. That averages out the faults that have no part in
    /// the failure.
    /// </summary>
    private void Wander(Repeat[] repeats, double rate)
    {
        var (trials, moves) = (Stage(1 - WanderingShare, 1), new Moves(new RaisedNoise(faults, coldness: 1)));
        var groups = Array.ConvertAll(repeats, _ => Sums.NewGroup());
        var chains = repeats.Zip(groups).SelectMany(pair => pair.First.Chains, (pair, chain) => (chain, pair.Second))
            .ToArray();
        for (var moved = new int[]?[chains.Length]; moved is not null;)
        {
            foreach (var ((chain, group), error) in chains.Zip(moved))
            {
                if (error is not null)
                    chain.MoveTo(error);
                group.Add(chain.Error, chain.Share / rate);
            }

            moved = trials.Spent >= 1 ? null
                : trials.Failures(chains.Length, (at, random) => moves.Propose(chains[at].chain.Error, random));
        }

        foreach (var (repeat, group) in repeats.Zip(groups))
            Sums.Add(group, repeat.Chains.Length);
    }

    private void AddShot(int[] error)
    {
        var group = Sums.NewGroup();
        group.Add(error, weight: 1);
        Sums.Add(group, failures: 1);
        if (Examples.Count < options.FailingShots)
            Examples.Add(error);
    }
}
