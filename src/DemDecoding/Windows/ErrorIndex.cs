using DemDecoding.Models;

namespace DemDecoding.Windows;

/// <summary>Finds a rolled model's errors by their lowest detector, in time that no loop's length adds to.</summary>
internal sealed class ErrorIndex
{
    private readonly RolledModel model;

    /// <summary>The stored errors and their lowest detectors, sorted by the latter within each stretch.</summary>
    private readonly int[] sorted, lowest;

    public ErrorIndex(RolledModel model)
    {
        this.model = model;
        sorted = [.. Enumerable.Range(0, model.Stored.Count)];
        lowest = Array.ConvertAll(sorted, model.Stored.LowestDetector);
        foreach (var stretch in model.Stretches)
            Array.Sort(lowest, sorted, stretch.Start, stretch.End - stretch.Start);
    }

    /// <summary>The stored errors of a slice.</summary>
    public ReadOnlySpan<int> this[Slice slice] => sorted.AsSpan(slice.Start..slice.End);

    /// <summary>The errors whose lowest detector is at least <paramref name="first"/> and below the end.</summary>
    public IEnumerable<Slice> Find(int first, int end)
    {
        foreach (var stretch in model.Stretches)
        {
            int start = Search(stretch, 0);
            if (start == stretch.End)
                continue;
            var passes = Passes(stretch.Loop, first - lowest[stretch.End - 1], end - 1 - lowest[start]);
            foreach (var (shift, skipped) in passes)
            {
                int from = Search(stretch, Math.Max(first - shift, 0)), to = Search(stretch, end - shift);
                if (from < to)
                    yield return new Slice(from, to, shift, skipped + stretch.Skipped);
            }
        }
    }

    /// <summary>The errors that have no detector.</summary>
    public IEnumerable<Slice> Undetectable() =>
        from stretch in model.Stretches
        let end = Search(stretch, 0)
        where end > stretch.Start
        from pass in Passes(stretch.Loop, 0, int.MaxValue)
        select new Slice(stretch.Start, end, 0, pass.Skipped + stretch.Skipped);

    /// <summary>The passes through a loop and those around it that shift detectors by so much.</summary>
    private static IEnumerable<(int Shift, int Skipped)> Passes(Loop? loop, long least, long most)
    {
        if (loop is null)
        {
            if (least <= 0 && most >= 0)
                yield return (0, 0);
            yield break;
        }

        foreach (var (shift, skipped) in Passes(loop.Outer, least - loop.Stride * (loop.Passes - 1), most))
        {
            int pass = least > shift ? (int)((least - shift + loop.Stride - 1) / loop.Stride) : 0;
            for (; pass < loop.Passes && shift + pass * loop.Stride <= most; pass++)
                yield return (shift + pass * loop.Stride, skipped + pass * loop.Length);
        }
    }

    /// <summary>The first place in a stretch whose lowest detector is at least this one.</summary>
    private int Search(Stretch stretch, int detector)
    {
        int low = stretch.Start, high = stretch.End;
        while (low < high)
        {
            int middle = low + (high - low) / 2;
            (low, high) = lowest[middle] < detector ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>Some stored errors in one pass of their loops.</summary>
    /// <param name="Start">Where they start in the index.</param>
    /// <param name="End">Where they end.</param>
    /// <param name="Shift">What the pass adds to their detectors.</param>
    /// <param name="Skipped">What to add to their stored indices to get their numbers.</param>
    internal readonly record struct Slice(int Start, int End, int Shift, int Skipped);
}
