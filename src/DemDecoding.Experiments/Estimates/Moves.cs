using DemDecoding.Models;

namespace DemDecoding.Experiments.Estimates;

/// <summary>
/// Small random changes to an error. Each is reversible under the noise, so a chain that takes exactly those after
/// which the decoder still fails keeps the distribution of failing errors.
/// </summary>
internal sealed class Moves
{
    /// <summary>
    /// The range of the share of an error that a move touches. A failure hangs on a few of its faults, and the move
    /// must have a fair chance to spare them, whether they are 3 or 30.
    /// </summary>
    private const double LeastShare = 1 / 24.0, MostShare = 1 / 4.0;

    private readonly RaisedNoise noise;
    private readonly Faults faults;

    /// <summary>Running sums of odds over degree, through each detector's faults.</summary>
    private readonly double[] pulls;

    public Moves(RaisedNoise noise)
    {
        (this.noise, faults) = (noise, noise.Faults);
        pulls = new double[faults.AtDetector.NonzeroCount];
        for (int detector = 0, entry = 0; detector < faults.AtDetector.ColumnCount; detector++)
        {
            double sum = 0;
            foreach (int fault in faults.AtDetector.Column(detector))
                pulls[entry++] = sum += noise.Odds[fault] / faults.Detectors.Column(fault).Length;
        }
    }

    /// <summary>A changed error, or null if the move happened to change nothing.</summary>
    public int[]? Propose(int[] error, SeededRandom random)
    {
        double share = LeastShare * Math.Pow(MostShare / LeastShare, random.NextDouble());

        // What takes longest is to shed needless faults from among those that matter, which only scattering does.
        int[] changed = random.NextDouble() switch
        {
            < 0.65 => RedrawScattered(error, share, random),
            < 0.88 => RedrawStretch(error, random),
            _ => Slide(error, share, random),
        };
        Array.Sort(changed);
        return changed.AsSpan().SequenceEqual(error) ? null : changed;
    }

    /// <summary>Draws anew up to half of the faults that lie together, which in a circuit is a span of time.</summary>
    private int[] RedrawStretch(int[] error, SeededRandom random)
    {
        double centre = random.NextDouble(), reach = random.NextDouble() / 4;
        int start = (int)(Math.Max(centre - reach, 0) * faults.Count);
        int end = (int)Math.Ceiling(Math.Min(centre + reach, 1) * faults.Count);
        return [.. error.Where(fault => fault < start || fault >= end), .. noise.Draw(start, end, random)];
    }

    /// <summary>Draws anew a share of all faults, chosen without regard to the error.</summary>
    private int[] RedrawScattered(int[] error, double share, SeededRandom random)
    {
        ulong salt = random.NextUInt64(), bound = (ulong)(share * ulong.MaxValue);
        return [.. error.Where(fault => !IsChosen(fault)), .. noise.Draw(random).Where(IsChosen)];

        bool IsChosen(int fault) => Hash.Of((ulong)fault, salt) < bound;
    }

    /// <summary>Shifts a share of the error's faults to their neighbours, which reshapes a failure.</summary>
    private int[] Slide(int[] error, double share, SeededRandom random)
    {
        int[] changed = [.. error];
        for (int slides = (int)Math.Ceiling(share * error.Length); slides > 0; slides--)
        {
            int slot = (int)(random.NextDouble() * error.Length), target = Neighbour(changed[slot], random);
            if (!changed.Contains(target))
                changed[slot] = target;
        }

        return changed;
    }

    /// <summary>A step through a random one of the fault's detectors. The walk visits faults by their odds.</summary>
    private int Neighbour(int fault, SeededRandom random)
    {
        var detectors = faults.Detectors.Column(fault);
        if (detectors.IsEmpty)
            return fault;
        int detector = detectors[(int)(random.NextDouble() * detectors.Length)];
        var neighbours = faults.AtDetector.Column(detector);
        var sums = pulls.AsSpan(faults.AtDetector.ColumnStarts[detector], neighbours.Length);
        int found = sums.BinarySearch(random.NextDouble() * sums[^1]);
        return neighbours[found < 0 ? ~found : found];
    }
}
