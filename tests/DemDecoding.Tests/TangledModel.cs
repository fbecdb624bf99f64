using System.Text;

namespace DemDecoding.Tests;

/// <summary>
/// A random model with all that the decoder treats specially: several sectors, observables in some of them, errors that
/// strike a few sectors at once, heralds, gauges, and errors that nothing detects. Detectors are numbered by round.
/// </summary>
internal sealed class TangledModel
{
    private readonly List<Error> errors = [];
    private readonly int sectors, length, width;

    public TangledModel(Random random, int sectors, int length, int rounds)
    {
        (this.sectors, this.length, width) = (sectors, length, sectors * length + 1);
        int[] observables = [.. Enumerable.Range(0, sectors).Select(_ => random.Next(5) < 3 ? 1 << random.Next(3) : 0)];
        bool heralds = random.Next(3) == 0, gauges = random.Next(3) == 0;
        for (int round = 0; round < rounds; round++)
        {
            var plain = observables.Select((mask, sector) => Chain(random, sector, mask, round, rounds)).ToArray();
            errors.AddRange(plain.SelectMany(chain => chain));
            Error Any(int sector) => plain[sector][random.Next(plain[sector].Length)];
            for (int crosstalk = random.Next(2, 3 * sectors); crosstalk > 0; crosstalk--)
            {
                var struck = Enumerable.Range(0, sectors).OrderBy(_ => random.Next()).Take(random.Next(2, 4));
                errors.Add(struck.Select(Any).Aggregate(Together));
            }

            var herald = new Error(0.1, [(round + 1) * width - 1], 0);
            if (heralds)
                errors.AddRange(herald, Together(herald, Any(random.Next(sectors)) with { Prior = 0.1 }));
            if (gauges)
                errors.Add(Any(random.Next(sectors)) with { Prior = 0.5, Observables = random.Next(2) });
        }

        if (random.Next(4) == 0)
            errors.Add(new Error(0.01, [], random.Next(1, 8)));
        Model = DetectorErrorModel.Parse(Text(rounds));
    }

    public IReadOnlyList<Error> Errors => errors;

    public DetectorErrorModel Model { get; }

    public double[] Priors => [.. errors.Select(error => error.Prior)];

    public static int Mask(IEnumerable<bool> bits) => bits.Select((bit, index) => bit ? 1 << index : 0).Sum();

    public static int[] Sample(Random random, double[] priors) =>
        [.. Enumerable.Range(0, priors.Length).Where(error => random.NextDouble() < priors[error])];

    /// <summary>The model's priors, with some of them ruled out, made certain, made coin tosses or just changed.</summary>
    public double[] OtherPriors(Random random) =>
        [.. Priors.Select(prior => random.Next(8) > 0 ? prior : new[] { 0, 0.5, 1, 0.7, 0.01 }[random.Next(5)])];

    public bool[] Events(IEnumerable<int> chosen)
    {
        var events = new bool[Model.DetectorCount];
        foreach (int detector in chosen.SelectMany(error => errors[error].Detectors))
            events[detector] ^= true;
        return events;
    }

    public int Class(IEnumerable<int> chosen) => chosen.Aggregate(0, (sum, error) => sum ^ errors[error].Observables);

    private static Error Together(Error first, Error second) => new(
        Math.Min(first.Prior, second.Prior),
        [.. first.Detectors, .. second.Detectors],
        first.Observables ^ second.Observables);

    /// <summary>One round of a repetition code.</summary>
    private Error[] Chain(Random random, int sector, int observables, int round, int rounds)
    {
        int first = round * width + sector * length;
        double Prior() => Math.Pow(10, -1 - 2 * random.NextDouble());
        var flips =
            from bit in Enumerable.Range(0, length + 1)
            let detectors = Enumerable.Range(first + bit - 1, 2).Where(d => d >= first && d < first + length)
            select new Error(Prior(), [.. detectors], bit == 0 ? observables : 0);
        var lies = Enumerable.Range(first, round < rounds - 1 ? length : 0)
            .Select(detector => new Error(Prior(), [detector, detector + width], 0));
        return [.. flips, .. lies];
    }

    private string Text(int rounds)
    {
        var text = new StringBuilder("logical_observable L2\n");
        foreach (var (prior, detectors, observables) in errors)
        {
            var flipped = Enumerable.Range(0, 3).Where(bit => (observables >> bit & 1) != 0).Select(bit => $"L{bit}");
            string targets = string.Join(' ', detectors.Select(detector => $"D{detector}").Concat(flipped));
            text.Append(FormattableString.Invariant($"error({prior}) {targets}\n"));
        }

        for (int detector = 0; detector < rounds * (sectors * length + 1); detector++)
            text.Append(FormattableString.Invariant($"detector({detector / width}) D{detector}\n"));
        return text.ToString();
    }

    internal sealed record Error(double Prior, int[] Detectors, int Observables);
}
