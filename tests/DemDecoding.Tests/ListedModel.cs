namespace DemDecoding.Tests;

/// <summary>A model written out error by error, so that a test knows what each of its instructions does.</summary>
internal sealed class ListedModel
{
    public ListedModel(IEnumerable<Error> errors)
    {
        Errors = [.. errors];
        Model = DetectorErrorModel.Parse(string.Concat(Errors.Select(error => FormattableString.Invariant(
            $"error({error.Prior}) {string.Join(' ', error.Detectors.Select(d => $"D{d}"))} {(error.Flips ? "L0" : "")}\n"))));
    }

    public Error[] Errors { get; }

    public DetectorErrorModel Model { get; }

    /// <summary>Errors on one to three detectors, no two of them alike.</summary>
    public static ListedModel Random(Random random, int detectors, int errors, double mostPrior) => new(
        Enumerable.Range(0, errors)
            .Select(_ => new Error(
                (0.05 + 0.95 * random.NextDouble()) * mostPrior,
                [.. Enumerable.Range(0, detectors).OrderBy(_ => random.Next()).Take(random.Next(1, 4)).Order()],
                random.Next(3) == 0))
            .DistinctBy(error => (string.Join(' ', error.Detectors), error.Flips)));

    /// <summary>A repetition code with faulty measurements and diagonal errors.</summary>
    public static ListedModel Repetition(int distance, int rounds, double prior)
    {
        int[] At(params (int Round, int Place)[] points) =>
            [.. points.Where(p => p.Place >= 0 && p.Place < distance - 1).Select(p => p.Round * (distance - 1) + p.Place)];
        return new(
            from round in Enumerable.Range(0, rounds)
            from place in Enumerable.Range(0, distance)
            let inside = round < rounds - 1 && place < distance - 1
            from error in new Error[]
            {
                new(prior, At((round, place - 1), (round, place)), place == 0),
                new(prior * 0.7, inside ? At((round, place), (round + 1, place)) : [], false),
                new(prior * 0.3, inside && place > 0 ? At((round, place - 1), (round + 1, place)) : [], false),
            }
            where error.Detectors.Length > 0
            select error);
    }

    public int[] Sample(Random random) =>
        [.. Enumerable.Range(0, Errors.Length).Where(e => random.NextDouble() < Errors[e].Prior)];

    public bool[] Events(IEnumerable<int> chosen)
    {
        var events = new bool[Model.DetectorCount];
        foreach (int detector in chosen.SelectMany(error => Errors[error].Detectors))
            events[detector] ^= true;
        return events;
    }

    public bool Flips(IEnumerable<int> chosen) => chosen.Count(error => Errors[error].Flips) % 2 == 1;

    public double Weight(IEnumerable<int> chosen) => chosen.Sum(error => Math.Log(1 / Errors[error].Prior - 1));

    internal sealed record Error(double Prior, int[] Detectors, bool Flips);
}
