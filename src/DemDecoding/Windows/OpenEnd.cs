using System.Runtime.InteropServices;

namespace DemDecoding.Windows;

/// <summary>
/// Chooses the observables of the errors that a window's end cuts. Those are never committed, so any would do, but a
/// window keeps its sectors only while a Y error is the sum of an X and a Z error, observables included. That holds if
/// a cut error has the observables of the whole errors within it.
/// </summary>
/// <remarks>Targets are in the order of an <see cref="Models.ErrorList"/>, with observables first.</remarks>
internal sealed class OpenEnd
{
    private readonly Dictionary<int, List<int[]>> byLastDetector = [];
    private readonly List<int> kept = [];

    /// <summary>Notes an error that is not cut.</summary>
    public void AddWhole(ReadOnlySpan<int> targets)
    {
        if (targets is [< 0, .., >= 0 and var last])
            (CollectionsMarshal.GetValueRefOrAddDefault(byLastDetector, last, out _) ??= []).Add([.. targets]);
    }

    /// <summary>The targets that a cut error keeps. The next call overwrites them.</summary>
    public ReadOnlySpan<int> Trim(ReadOnlySpan<int> targets)
    {
        kept.Clear();
        foreach (int target in targets)
        {
            if (target >= 0 || HasWholeError(targets, observable: target))
                kept.Add(target);
        }

        return CollectionsMarshal.AsSpan(kept);
    }

    private bool HasWholeError(ReadOnlySpan<int> targets, int observable)
    {
        foreach (int target in targets)
        {
            foreach (int[] whole in CollectionsMarshal.AsSpan(byLastDetector.GetValueOrDefault(target)))
            {
                if (whole.Contains(observable) && !whole.AsSpan().ContainsAnyExcept(targets))
                    return true;
            }
        }

        return false;
    }
}
