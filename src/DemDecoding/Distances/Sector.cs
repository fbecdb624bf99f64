namespace DemDecoding.Distances;

/// <summary>
/// The part of a model that decides the distance of some of its observables: for a Z memory, the Z detectors and the
/// errors that fire no others. Every error of the model, seen on these detectors alone, equals one of the sector's. So
/// the sector has exactly the model's distance, and it is often graphlike where the model is not.
/// </summary>
internal sealed class Sector
{
    private const int MostObservables = 64;

    private Sector(SparseBinaryMatrix checks, ulong[] flips, bool[] kept)
    {
        Columns = [.. Enumerable.Range(0, checks.ColumnCount)
            .Where(column => IsInside(checks.Column(column), kept))
            .DistinctBy(column => Fingerprint(checks.Column(column), flips[column]))];
        int[] detectors = [.. Enumerable.Range(0, kept.Length).Where(detector => kept[detector])];
        AtDetector = checks.SelectColumns(Columns).Transpose().SelectColumns(detectors);
        Checks = AtDetector.Transpose();
        Flips = Array.ConvertAll(Columns, column => flips[column]);
    }

    /// <summary>For each of the sector's errors, its column in the model. Of equal columns it is the first.</summary>
    public int[] Columns { get; }

    /// <summary>For each error, its detectors.</summary>
    public SparseBinaryMatrix Checks { get; }

    /// <summary>For each detector, its errors.</summary>
    public SparseBinaryMatrix AtDetector { get; }

    /// <summary>For each error, a bit for each of the sector's observables that it flips.</summary>
    public ulong[] Flips { get; }

    /// <summary>Sectors that between them have every observable which some error flips.</summary>
    public static List<Sector> Of(SparseBinaryMatrix checks, SparseBinaryMatrix observables)
    {
        SparseBinaryMatrix atDetector = checks.Transpose(), flipping = observables.Transpose();
        List<int> rest = [.. Enumerable.Range(0, observables.RowCount).Where(at => !flipping.Column(at).IsEmpty)];
        List<Sector> sectors = [];
        while (rest.Count > 0)
        {
            // Any grouping is right. This one keeps the X and the Z observables apart.
            bool[] near = KeptDetectors(checks, atDetector, FlipsOf([rest[0]]));
            int[] group = [rest[0], .. rest.Skip(1).Where(other => IsInside(LightestOf(other), near))
                .Take(MostObservables - 1)];
            ulong[] flips = FlipsOf(group);
            sectors.Add(new Sector(checks, flips, group is [_] ? near : KeptDetectors(checks, atDetector, flips)));
            rest = [.. rest.Except(group)];
        }

        return sectors;

        ReadOnlySpan<int> LightestOf(int observable) =>
            checks.Column(flipping.Column(observable).ToArray().MinBy(column => checks.Column(column).Length));

        ulong[] FlipsOf(int[] group)
        {
            var flips = new ulong[checks.ColumnCount];
            foreach (var (bit, observable) in group.Index())
            {
                foreach (int column in flipping.Column(observable))
                    flips[column] |= 1UL << bit;
            }

            return flips;
        }
    }

    /// <summary>A hash of some targets. Without observables, the hash of a sum is the sum of the hashes.</summary>
    public static ulong Fingerprint(ReadOnlySpan<int> detectors, ulong flips = 0)
    {
        ulong sum = flips == 0 ? 0 : Hash.Of(flips, seed: 1);
        foreach (int detector in detectors)
            sum ^= Hash.Of((ulong)detector);
        return sum;
    }

    /// <summary>Whether some errors together flip an observable and no detector.</summary>
    public bool IsLogical(int[] errors) =>
        errors.Aggregate(0UL, (sum, error) => sum ^ Flips[error]) != 0
        && errors.SelectMany(error => Checks.Column(error).ToArray()).CountBy(detector => detector)
            .All(count => count.Value % 2 == 0);

    private static bool IsInside(ReadOnlySpan<int> detectors, bool[] kept)
    {
        foreach (int detector in detectors)
        {
            if (!kept[detector])
                return false;
        }

        return true;
    }

    /// <summary>
    /// Starts with no detector. While some error, seen on the kept detectors, is no error of the model, it keeps all
    /// the detectors of the lightest such. A Y error is heavier than its X part, so it never brings in the other basis.
    /// </summary>
    private static bool[] KeptDetectors(SparseBinaryMatrix checks, SparseBinaryMatrix atDetector, ulong[] flips)
    {
        HashSet<ulong> known = [0];
        var seen = new ulong[checks.ColumnCount];
        bool[] kept = new bool[checks.RowCount], isWaiting = new bool[checks.ColumnCount];
        var waiting = new PriorityQueue<int, int>();
        for (int column = 0; column < seen.Length; column++)
        {
            known.Add(Fingerprint(checks.Column(column), flips[column]));
            See(column, Fingerprint([], flips[column]));
        }

        while (waiting.TryDequeue(out int column, out _))
        {
            isWaiting[column] = false;
            if (known.Contains(seen[column]))
                continue;
            foreach (int detector in checks.Column(column))
            {
                foreach (int other in kept[detector] ? [] : atDetector.Column(detector))
                    See(other, Fingerprint([detector]));
                kept[detector] = true;
            }
        }

        return kept;

        void See(int column, ulong targets)
        {
            seen[column] ^= targets;
            if (targets == 0 || isWaiting[column])
                return;
            waiting.Enqueue(column, checks.Column(column).Length);
            isWaiting[column] = true;
        }
    }
}
