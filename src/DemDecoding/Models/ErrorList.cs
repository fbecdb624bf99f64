namespace DemDecoding.Models;

/// <summary>
/// Errors in order, each a probability and its targets. A target is a detector's index, or the complement of an
/// observable's. An error's targets are distinct and increasing, so its observables come first.
/// </summary>
/// <remarks>
/// Plain arrays, unlike the framework's lists, are inlined into precompiled code, which is all that a load runs.
/// </remarks>
internal sealed class ErrorList(int errorCapacity = 0, int targetCapacity = 0)
{
    private const int ShortList = 64;

    private double[] probabilities = new double[errorCapacity];
    private int[] starts = new int[errorCapacity + 1], targets = new int[targetCapacity];

    public int Count { get; private set; }

    public int TargetCount => starts[Count];

    public ReadOnlySpan<double> Probabilities => new(probabilities, 0, Count);

    public double Probability(int error) => probabilities[error];

    public ReadOnlySpan<int> Targets(int error) => new(targets, starts[error], starts[error + 1] - starts[error]);

    /// <summary>An error's lowest detector, or -1 if it has none.</summary>
    public int LowestDetector(int error)
    {
        foreach (int target in Targets(error))
        {
            if (target >= 0)
                return target;
        }

        return -1;
    }

    /// <summary>Sorts targets and cancels them in pairs, in place, and returns those that remain.</summary>
    public static Span<int> Normalize(Span<int> targets)
    {
        if (targets.Length > ShortList)
            SortLong(targets);

        // An insertion sort: Stim writes targets nearly in order.
        int count = 0;
        foreach (int target in targets)
        {
            int place = count;
            while (place > 0 && targets[place - 1] > target)
                place--;
            if (place > 0 && targets[place - 1] == target)
            {
                for (; place < count; place++)
                    targets[place - 1] = targets[place];
                count--;
                continue;
            }

            for (int index = count++; index > place; index--)
                targets[index] = targets[index - 1];
            targets[place] = target;
        }

        return targets[..count];
    }

    /// <summary>Adds an error whose targets are normalized, with its detectors moved up by a shift.</summary>
    public void Add(double probability, ReadOnlySpan<int> normalized, int shift = 0)
    {
        int end = starts[Count];
        if (Count == probabilities.Length || normalized.Length > targets.Length - end)
            Grow(end + normalized.Length);
        foreach (int target in normalized)
            targets[end++] = target < 0 ? target : target + shift;
        probabilities[Count++] = probability;
        starts[Count] = end;
    }

    private static void SortLong(Span<int> targets) => targets.Sort();

    private void Grow(int targetCount)
    {
        Scratch.Reserve(ref targets, targetCount);
        if (Count < probabilities.Length)
            return;
        var longer = new double[2 * Count + 16];
        Array.Copy(probabilities, longer, Count);
        probabilities = longer;
        Array.Resize(ref starts, longer.Length + 1);
    }
}
