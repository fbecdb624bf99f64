using System.Runtime.InteropServices;

namespace DemDecoding.Models;

/// <summary>
/// Errors in order, each a probability and its targets. A target is a detector's index, or the complement of an
/// observable's. An error's targets are distinct and increasing, so its observables come first.
/// </summary>
internal sealed class ErrorList(int errorCapacity = 0, int targetCapacity = 0)
{
    private readonly List<double> probabilities = new(errorCapacity);
    private readonly List<int> starts = new(errorCapacity + 1) { 0 };
    private readonly List<int> targets = new(targetCapacity);

    public int Count => probabilities.Count;

    public double Probability(int error) => probabilities[error];

    public ReadOnlySpan<int> Targets(int error) => CollectionsMarshal.AsSpan(targets)[starts[error]..starts[error + 1]];

    /// <summary>Sorts targets and cancels them in pairs, in place, and returns those that remain.</summary>
    public static Span<int> Normalize(Span<int> targets)
    {
        targets.Sort();
        int count = 0;
        foreach (int target in targets)
        {
            if (count > 0 && targets[count - 1] == target)
                count--;
            else
                targets[count++] = target;
        }

        return targets[..count];
    }

    /// <summary>Adds an error whose targets are normalized, with its detectors moved up by a shift.</summary>
    public void Add(double probability, ReadOnlySpan<int> normalized, int shift = 0)
    {
        foreach (int target in normalized)
            targets.Add(target < 0 ? target : target + shift);
        probabilities.Add(probability);
        starts.Add(targets.Count);
    }
}
