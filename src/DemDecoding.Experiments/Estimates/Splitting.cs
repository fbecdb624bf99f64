using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments.Estimates;

/// <summary>
/// Estimates a failure rate by splitting (Bravyi and Vargo, 2013), as sequential Monte Carlo from many seeds. The
/// decoder stays as it is. Failures are sampled at raised noise, and carried down to the model's own.
/// </summary>
internal sealed class Splitting(Faults faults, Trials trials, ulong seed)
{
    public const int Repeats = 12;

    /// <summary>The shares of the budget for one look at a level of noise, and for finding the seeds.</summary>
    private const double LookShare = 0.01, SeedShare = 0.2;

    /// <summary>A look must find this many failures, so that a few hundred seeds can be expected.</summary>
    private const int EnoughFailures = 16;

    /// <summary>If a look at the model's own noise finds this many, the whole budget can count some hundreds.</summary>
    private const int EnoughToCount = 2;

    /// <summary>The moves that a chain should get for each standard deviation of the descent.</summary>
    private const double MovesPerLength = 80;

    private const string OutOfBudget = "The budget ran out before failures were found. Allow more time.";

    private const int SmallestBatch = 3 * Repeats, LargestBatch = 1 << 14;

    /// <summary>After a run that gave a rate, failing errors at the model's own noise.</summary>
    public Repeat[] Population { get; private set; } = [];

    /// <summary>Told of each failure that is counted, when the model's own noise can be sampled.</summary>
    public Action<int[]> Counted { private get; init; } = _ => { };

    public Verdict Run()
    {
        if (LowestNoiseThatFails() is not { } noise)
        {
            return Verdict.None(trials.Spent < 1
                ? "The decoder did not fail at any noise, so there is no rate to estimate."
                : OutOfBudget);
        }

        (Population, long shots) = Seed(noise);
        if (shots == 0)
            return Verdict.None(OutOfBudget);
        if (noise.Coldness == 1)
        {
            long errors = 0;
            foreach (var chain in Population.SelectMany(repeat => repeat.Chains))
                Count(chain.Error);
            shots += Sample(noise, 1 - trials.Spent, (_, error) => Count(error));
            return new Verdict(Rate.Of(errors, shots), Verdict.BySampling);

            bool Count(int[] error)
            {
                Counted(error);
                return ++errors > 0;
            }
        }

        Descend(Population, noise);
        return Verdict.Of(Population);
    }

    /// <summary>The lower the seeds' noise, the more they are like the failures at the model's own.</summary>
    private RaisedNoise? LowestNoiseThatFails()
    {
        var looks = Climb();
        if (looks.Count == 0)
            return null;

        // A decoder that slows with the noise may find enough nowhere. Half its best then does, at the lowest noise.
        int most = looks.Max(look => look.Failures), enough = most >= EnoughFailures ? EnoughFailures : (most + 1) / 2;
        int first = looks.FindIndex(look => look.Failures >= enough);
        var (quiet, loud) = (looks[Math.Max(first - 1, 0)].Noise, looks[first].Noise);

        // Halving stops when the two are within a tenth of each other.
        while ((quiet.Coldness - loud.Coldness) * loud.TypicalWeight > 0.1 && trials.Spent < 1)
        {
            var between = new RaisedNoise(faults, (quiet.Coldness + loud.Coldness) / 2);
            (quiet, loud) = LookAt(between).Failures >= enough ? (quiet, between) : (between, loud);
        }

        return loud;
    }

    /// <summary>Doubles the noise, and then goes faster, until failures are common. Empty if they never are.</summary>
    private List<Look> Climb()
    {
        List<Look> looks = [LookAt(new RaisedNoise(faults, 1))];
        if (looks[0].Failures >= EnoughToCount)
            return looks;
        for (double nats = Math.Log(2); !looks[^1].FailsOften; nats *= 1.2)
        {
            var last = looks[^1].Noise;
            if (last.Coldness == 0 || trials.Spent >= 1)
                return [];
            looks.Add(LookAt(new RaisedNoise(faults, Math.Max(last.Coldness - nats / last.TypicalWeight, 0))));
        }

        return looks;
    }

    private Look LookAt(RaisedNoise noise)
    {
        int failures = 0;
        long shots = Sample(noise, LookShare, (_, _) => ++failures < EnoughFailures);
        return new Look(noise, failures, shots);
    }

    /// <summary>Deals fresh shots round the repeats, whose chains begin at the failures among them.</summary>
    private (Repeat[] Repeats, long Shots) Seed(RaisedNoise noise)
    {
        List<(long Shot, int[] Error)> failures = [];
        long shots = Sample(noise, SeedShare, (shot, error) =>
        {
            failures.Add((shot, error));
            return failures.Count < Repeats * Repeat.MostChains;
        });
        var dealt = failures.ToLookup(
            failure => failure.Shot % Repeats, failure => new Chain(failure.Error, (double)Repeats / shots));
        return ([.. Enumerable.Range(0, Repeats)
            .Select(repeat => new Repeat(dealt[repeat], Hash.Of((ulong)repeat, ~seed)))], shots);
    }

    /// <summary>Moves every chain and lowers the noise in turn, at the pace that ends with the budget.</summary>
    private void Descend(Repeat[] repeats, RaisedNoise noise)
    {
        var descent = new Descent(noise);
        double began = trials.Spent;
        int? size = null;
        while (noise.Coldness < 1 && repeats.SelectMany(repeat => repeat.Chains).ToArray() is [_, ..] chains)
        {
            var moves = new Moves(noise);
            var moved = trials.Failures(chains.Length, (chain, random) => moves.Propose(chains[chain].Error, random));
            foreach (var (chain, error) in chains.Zip(moved ?? []).Where(pair => pair.Second is not null))
                chain.MoveTo(error!);

            double affordable = (1 - began) / trials.Pace / (Repeats * MovesPerLength * descent.Length);
            size ??= Repeat.SizeFor(affordable);
            var lower = descent.At((trials.Spent - began) / (1 - began));
            foreach (var repeat in repeats)
                repeat.Lower(noise, lower, size.Value);
            noise = lower;
        }
    }

    /// <summary>Samples for a share of the budget, and returns the number of shots.</summary>
    /// <param name="noise">What to draw from.</param>
    /// <param name="share">The most to spend.</param>
    /// <param name="found">Gets each failure's shot and error, and tells whether more batches are wanted.</param>
    private long Sample(RaisedNoise noise, double share, Func<long, int[], bool> found)
    {
        double until = trials.Spent + share;
        long shots = 0;
        bool wanted = true;
        for (int batch = SmallestBatch; wanted && batch >= SmallestBatch;)
        {
            if (trials.Failures(batch, (_, random) => noise.Draw(random)) is not { } failures)
                break;
            foreach (var (shot, error) in failures.Index())
                wanted &= error is null || found(shots + shot, error);
            shots += batch;
            double affordable = Math.Min((until - trials.Spent) / trials.Pace, Math.Min(2 * batch, LargestBatch));
            batch = (int)(affordable / Repeats) * Repeats;
        }

        return shots;
    }

    private readonly record struct Look(RaisedNoise Noise, int Failures, long Shots)
    {
        public bool FailsOften => Shots > 0 && Failures >= Math.Min(EnoughFailures, Shots / 5.0);
    }
}
