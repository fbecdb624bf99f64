using DemDecoding.Models;

namespace DemDecoding.Distances;

/// <summary>
/// Looks for light logical errors by a random walk. It starts from the first that it finds around a random error. Each
/// step eliminates the errors around the present one, the nearest first, and moves to the lightest other among them.
/// </summary>
internal sealed class LogicalWalk(Sector sector, ulong seed)
{
    /// <summary>A step takes in this many errors for each of the present ones.</summary>
    private const int Reach = 32;

    /// <summary>A walk ends after this many steps that found nothing lighter.</summary>
    private const int Patience = 20;

    /// <summary>The most by which chance moves an error in the order, in detectors.</summary>
    private const double Shuffle = 1.5;

    /// <summary>The chance to take a step that adds one error.</summary>
    private const double Uphill = 0.04;

    private readonly SeededRandom random = new(seed);
    private readonly int[] overlaps = new int[sector.Flips.Length];
    private int[] starts = [.. Enumerable.Range(0, sector.Flips.Length).Where(error => sector.Flips[error] != 0)];

    /// <summary>Whether the sector has been found to have no logical error at all.</summary>
    public bool IsHopeless => starts.Length == 0;

    /// <summary>The errors that have been eliminated so far, as a measure of work.</summary>
    public long Work { get; private set; }

    /// <summary>The lightest logical error of one walk, or null if it met none.</summary>
    public int[]? Run(CancellationToken stop)
    {
        if (First(stop) is not { } present)
            return null;
        int[] lightest = present;
        for (int stale = 0; stale < Patience && !stop.IsCancellationRequested; stale++)
        {
            if (Step(Around(present), present, stop) is { } next
                && random.NextDouble() < Math.Pow(Uphill, next.Length - present.Length))
            {
                present = next;
            }

            if (present.Length < lightest.Length)
                (lightest, stale) = (present, 0);
        }

        return lightest;
    }

    private int[]? Step(int[] order, int[] present, CancellationToken stop)
    {
        Work += order.Length;
        return new Cycles(sector, order, stop).LightestLogical(present, random.NextDouble);
    }

    /// <summary>Doubles a ball until it holds a logical error. If it stops growing first, none is connected.</summary>
    private int[]? First(CancellationToken stop)
    {
        for (int size = Reach, start = IsHopeless ? 0 : starts[random.NextIndex(starts.Length)]; !IsHopeless; size *= 2)
        {
            int[] ball = Ball(start, size);
            int[]? logical = Step(ball, [], stop);
            if (logical is not null || stop.IsCancellationRequested)
                return logical;
            if (ball.Length >= size)
                continue;
            starts = [.. starts.Except(ball)];
            (size, start) = (Reach / 2, starts.FirstOrDefault());
        }

        return null;
    }

    /// <summary>At least some number of errors, breadth first from one, or else all that are connected to it.</summary>
    private int[] Ball(int start, int size)
    {
        List<int> order = [start];
        HashSet<int> errors = [start], detectors = [];
        for (int next = 0; next < order.Count && order.Count < size; next++)
        {
            foreach (int detector in sector.Checks.Column(order[next]))
            {
                if (detectors.Add(detector))
                    order.AddRange(random.Shuffled(sector.AtDetector.Column(detector).ToArray().Where(errors.Add)));
            }
        }

        return [.. order];
    }

    /// <summary>The errors at a logical error's detectors. Those with the fewest other detectors come first.</summary>
    private int[] Around(int[] logical)
    {
        List<int> near = [];
        foreach (int detector in logical.SelectMany(error => sector.Checks.Column(error).ToArray()).Distinct())
        {
            foreach (int error in sector.AtDetector.Column(detector))
            {
                if (overlaps[error]++ == 0)
                    near.Add(error);
            }
        }

        int[] order = [.. near];
        double[] keys = Array.ConvertAll(
            order, error => sector.Checks.Column(error).Length - overlaps[error] + Shuffle * random.NextDouble());
        near.ForEach(error => overlaps[error] = 0);
        Array.Sort(keys, order);
        return order[..Math.Min(order.Length, Reach * logical.Length)];
    }
}
