namespace DemDecoding.Audit;

/// <summary>Draws errors, as sets of mechanisms: those of the model's noise, or those that test its distance.</summary>
internal sealed class ErrorSource
{
    /// <summary>
    /// Finding a logical operator takes as long as decoding many errors, so each serves for this many.
    /// </summary>
    private const int ErrorsPerLogical = 200;

    private readonly DetectorErrorModel model;
    private readonly Random random;

    /// <summary>
    /// The mechanisms at each detector, and last those with one detector, which lead to the boundary.
    /// </summary>
    private readonly List<int>[] mechanismsAt;

    /// <summary>For each mechanism, minus the logarithm of the chance that none up to it happens.</summary>
    private readonly double[] hazards;
    private int[] logical = [];
    private int drawn;

    public ErrorSource(DetectorErrorModel model, Random random)
    {
        (this.model, this.random, hazards) = (model, random, new double[model.MechanismCount]);
        mechanismsAt = [.. Enumerable.Range(0, Boundary + 1).Select(_ => new List<int>())];
        double hazard = 0;
        for (int mechanism = 0; mechanism < hazards.Length; mechanism++)
        {
            hazards[mechanism] = hazard -= Math.Log(Math.Max(1 - model.Priors[mechanism], double.Epsilon));
            foreach (int detector in Detectors(mechanism) is [int only] ? [only, Boundary] : Detectors(mechanism))
                mechanismsAt[detector].Add(mechanism);
        }
    }

    private int Boundary => model.DetectorCount;

    public int[] Sample()
    {
        List<int> error = [];
        for (double passed = 0; ; passed = hazards[error[^1]])
        {
            int next = Array.BinarySearch(hazards, passed - Math.Log(1 - random.NextDouble()));
            if (~next == hazards.Length)
                return [.. error];
            error.Add(next < 0 ? ~next : next);
        }
    }

    /// <summary>
    /// Faults of a light logical operator, in a row or scattered. A third are swapped for a mechanism beside them.
    /// </summary>
    public int[] NearLogical(int faults)
    {
        if (drawn++ % ErrorsPerLogical == 0)
            logical = LightLogical();
        var chosen = random.Next(2) == 0
            ? logical.Skip(random.Next(Math.Max(logical.Length - faults, 0) + 1))
            : logical.OrderBy(_ => random.Next());
        return [.. chosen.Take(faults).Select(fault => random.Next(3) == 0 ? Beside(fault) : fault).Distinct()];
    }

    private ReadOnlySpan<int> Detectors(int mechanism) => model.CheckMatrix.Column(mechanism);

    private int Beside(int mechanism)
    {
        var neighbours = mechanismsAt[Detectors(mechanism)[random.Next(Detectors(mechanism).Length)]];
        return neighbours[random.Next(neighbours.Count)];
    }

    /// <summary>
    /// The shortest path from the boundary back to it that flips the first observable, by randomly stretched weights.
    /// A node is a detector, doubled, plus whether the path to it has flipped that observable.
    /// </summary>
    private int[] LightLogical()
    {
        var reachedBy = new Dictionary<int, (int Node, int Mechanism)>();
        var queue = new PriorityQueue<(int Node, int From, int Mechanism), double>([((2 * Boundary, -1, -1), 0)]);
        while (!reachedBy.ContainsKey(2 * Boundary + 1))
        {
            if (!queue.TryDequeue(out var step, out double length))
                throw new ArgumentException("No path of errors with at most two detectors flips the first observable.");
            if (!reachedBy.TryAdd(step.Node, (step.From, step.Mechanism)))
                continue;
            foreach (int mechanism in mechanismsAt[step.Node / 2].Where(mechanism => Detectors(mechanism).Length <= 2))
            {
                double weight = -Math.Log(model.Priors[mechanism]) * (1 + random.NextDouble());
                queue.Enqueue((Across(step.Node, mechanism), step.Node, mechanism), length + weight);
            }
        }

        List<int> path = [];
        for (var step = reachedBy[2 * Boundary + 1]; step.Node >= 0; step = reachedBy[step.Node])
            path.Add(step.Mechanism);
        return [.. path];
    }

    private int Across(int node, int mechanism)
    {
        var ends = Detectors(mechanism);
        int other = ends[0] + (ends.Length == 2 ? ends[1] : Boundary) - node / 2;
        return 2 * other + (node % 2 ^ (model.ObservableMatrix.Column(mechanism) is [0, ..] ? 1 : 0));
    }
}
