namespace DemDecoding.Distances;

/// <summary>
/// Proves a lower bound by trying every set of errors of one size after another. A set begins with an error that flips
/// an observable, and each further error must clear a detector that is firing, so only connected sets are met.
/// </summary>
internal sealed class Enumeration
{
    private readonly Sector sector;
    private readonly int[] starts;
    private readonly int mostDetectors;
    private readonly ulong[] fingerprints;
    private readonly Dictionary<ulong, int[]> byFingerprint;
    private readonly bool[] fires, isBanned;
    private readonly List<int> chosen = [];
    private readonly Stack<int> banned = [];
    private int firing, nextStart;
    private ulong fingerprint, flips;
    private long stepsLeft;
    private bool hasFound;
    private CancellationToken cancellation;

    public Enumeration(Sector sector)
    {
        this.sector = sector;
        var errors = Enumerable.Range(0, sector.Flips.Length);
        starts = [.. errors.Where(error => sector.Flips[error] != 0)];
        mostDetectors = errors.Max(error => sector.Checks.Column(error).Length);
        fingerprints = [.. errors.Select(error => Sector.Fingerprint(sector.Checks.Column(error)))];
        byFingerprint = errors.GroupBy(error => fingerprints[error]).ToDictionary(same => same.Key, Enumerable.ToArray);
        (fires, isBanned) = (new bool[sector.Checks.RowCount], new bool[sector.Flips.Length]);
    }

    /// <summary>The size that is being tried. No logical error is smaller.</summary>
    public int Size { get; private set; } = 1;

    /// <summary>
    /// Goes on from where it stopped, for some steps or until the size reaches a limit. Whatever it finds is as light
    /// as a logical error can be.
    /// </summary>
    public IEnumerable<int[]> Advance(Func<int> limit, long steps, CancellationToken stop)
    {
        (stepsLeft, cancellation) = (steps, stop);
        while (Size < limit() && nextStart < starts.Length)
        {
            isBanned[starts[nextStart]] = true;
            int[]? found = With(starts[nextStart], Size - 1);
            if (found is null && stepsLeft < 0)
                yield break;
            hasFound |= found is not null;
            if (++nextStart == starts.Length && !hasFound)
            {
                (Size, nextStart) = (Size + 1, 0);
                Array.Clear(isBanned);
            }

            if (found is not null)
                yield return found;
        }
    }

    /// <summary>A logical error made of the chosen errors, this one, and some more.</summary>
    private int[]? With(int error, int more)
    {
        stepsLeft--;
        if (more == 1)
            return ByLookup(error);
        Toggle(error);
        chosen.Add(error);
        int[]? found = firing == 0 ? (flips != 0 ? [.. chosen] : null)
            : firing <= more * mostDetectors ? Branch(more)
            : null;
        chosen.RemoveAt(chosen.Count - 1);
        Toggle(error);
        return found;
    }

    /// <summary>Tries each error at one firing detector. The later ones need not try sets with an earlier.</summary>
    private int[]? Branch(int more)
    {
        if (cancellation.IsCancellationRequested)
            stepsLeft = -1;
        int[]? found = null;
        int before = banned.Count;
        foreach (int error in sector.AtDetector.Column(RarestFiring()))
        {
            if (isBanned[error])
                continue;
            isBanned[error] = true;
            banned.Push(error);
            if (stepsLeft < 0 || (found = With(error, more - 1)) is not null)
                break;
        }

        while (banned.Count > before)
            isBanned[banned.Pop()] = false;
        return found;
    }

    private int[]? ByLookup(int error)
    {
        foreach (int last in byFingerprint.TryGetValue(fingerprint ^ fingerprints[error], out var same) ? same : [])
        {
            if ((flips ^ sector.Flips[error] ^ sector.Flips[last]) != 0)
                return [.. chosen, error, last];
        }

        return null;
    }

    private int RarestFiring()
    {
        int rarest = -1, fewest = int.MaxValue;
        foreach (int error in chosen)
        {
            foreach (int detector in sector.Checks.Column(error))
            {
                if (fires[detector] && sector.AtDetector.Column(detector).Length < fewest)
                    (rarest, fewest) = (detector, sector.AtDetector.Column(detector).Length);
            }
        }

        return rarest;
    }

    private void Toggle(int error)
    {
        fingerprint ^= fingerprints[error];
        flips ^= sector.Flips[error];
        foreach (int detector in sector.Checks.Column(error))
            firing += (fires[detector] ^= true) ? 1 : -1;
    }
}
