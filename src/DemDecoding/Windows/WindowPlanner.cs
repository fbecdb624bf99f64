using System.Runtime.InteropServices;
using DemDecoding.Models;

namespace DemDecoding.Windows;

/// <summary>
/// Cuts a rolled model into windows. A window holds the errors that begin in its rounds, less their detectors past its
/// end. So its start is closed, since what crossed it has been committed, and its end is an open boundary.
/// </summary>
/// <remarks>
/// Two windows are equal if the same stored errors fall on rounds that are laid out alike, which is cheap to see and
/// holds all along a loop. Failing that, they are written out, and may still turn out equal.
/// </remarks>
internal sealed class WindowPlanner(RolledModel model, SlidingWindows settings, PipelineFactory pipelines)
{
    private readonly RoundTable rounds = new(model, settings);
    private readonly ErrorIndex index = new(model);
    private readonly Dictionary<List<int>, (Section Section, int[] Errors)> byLayout = new(new SameNumbers());
    private readonly Dictionary<List<int>, Section> byContent = new(new SameNumbers());
    private readonly List<ErrorIndex.Slice> slices = [];
    private readonly List<int> layout = [];

    /// <summary>Whether an error begins outside a window, lies all within it, or is cut by its end.</summary>
    private enum Fit { Outside, Whole, Cut }

    /// <summary>The rounds that an error may reach past its first. A lone window leaves no error outside.</summary>
    private long Overlap => settings.Window >= rounds.Count ? rounds.Count : settings.Window - settings.Commit;

    public WindowPlan Plan()
    {
        List<Window> windows = [];
        for (int first = 0; windows is [] or [.., { Section.IsLast: false }]; first += settings.Commit)
            windows.Add(WindowFrom(first));
        return new WindowPlan([.. windows], rounds);
    }

    private Window WindowFrom(int first)
    {
        int end = (int)Math.Min((long)first + settings.Window, rounds.Count);
        FindSlices(first, end);
        int origin = slices is [var head, ..] ? head.Skipped : 0;
        DescribeLayout(first, end, origin);
        if (!byLayout.TryGetValue(layout, out var shared))
            byLayout[[.. layout]] = shared = WriteOut(first, end, origin);
        return new Window(shared.Section, rounds.Start(first), origin, shared.Errors);
    }

    /// <summary>Finds every error that may begin in these rounds. Its lowest detector can be in a later one.</summary>
    private void FindSlices(int first, int end)
    {
        slices.Clear();
        long count = 0;
        if (first == 0)
            Take(index.Undetectable());
        var runs = rounds.Runs(first, end + Overlap).ToArray();
        Array.Sort(runs, (left, right) => left.Detector - right.Detector);
        for (int start = 0, next = 1; start < runs.Length; next++)
        {
            int past = runs[next - 1].Detector + runs[next - 1].Length;
            if (next < runs.Length && runs[next].Detector == past)
                continue;
            Take(index.Find(runs[start].Detector, past));
            start = next;
        }

        void Take(IEnumerable<ErrorIndex.Slice> found)
        {
            foreach (var slice in found)
            {
                model.Limits.RequireRoom("A window", count += slice.End - slice.Start, 0);
                slices.Add(slice);
            }
        }
    }

    /// <summary>Lists all that <see cref="WriteOut"/> depends on, relative to the window's start.</summary>
    private void DescribeLayout(int first, int end, int origin)
    {
        int detector = rounds.Runs(first, end) is [var head, ..] ? head.Detector : 0;
        layout.Clear();
        layout.AddRange(slices.Count, end - first, end == rounds.Count ? 1 : 0);
        foreach (var slice in slices)
            layout.AddRange(slice.Start, slice.End, slice.Shift - detector, slice.Skipped - origin);
        foreach (var run in rounds.Runs(first - Overlap, end + 2 * Overlap))
            layout.AddRange(run.Detector - detector, run.Length, run.Round - first);
    }

    private (Section Section, int[] Errors) WriteOut(int first, int end, int origin)
    {
        List<(int Number, int Stored, int Shift)> found = [];
        foreach (var slice in slices)
        {
            foreach (int stored in index[slice])
                found.Add((stored + slice.Skipped, stored, slice.Shift));
        }

        found.Sort();
        int start = rounds.Start(first), detectors = rounds.Start(end) - start;
        int? committed = end == rounds.Count ? null : rounds.Start(first + settings.Commit) - start;
        ErrorList errors = new();
        IntList targets = new();
        var openEnd = new OpenEnd();
        foreach (var (number, stored, shift) in found)
        {
            if (Cut(number, model.Stored.Targets(stored), shift, first, end, targets) == Fit.Whole)
                openEnd.AddWhole(ErrorList.Normalize(targets.Span));
        }

        List<int> numbers = [], content = [detectors, committed ?? -1];
        int open = int.MaxValue;
        foreach (var (number, stored, shift) in found)
        {
            var fit = Cut(number, model.Stored.Targets(stored), shift, first, end, targets);
            if (fit == Fit.Outside)
                continue;
            var sorted = ErrorList.Normalize(targets.Span);
            var cut = fit == Fit.Whole ? sorted : openEnd.Trim(sorted);
            open = fit == Fit.Cut && cut is [.., >= 0 and int last] ? Math.Min(open, last) : open;
            errors.Add(model.Stored.Probability(stored), cut);
            model.Limits.RequireRoom("A window", errors.Count, errors.TargetCount);
            numbers.Add(number - origin);
            content.AddRange([cut.Length, .. cut]);
        }

        content.Add(open);
        content.AddRange(MemoryMarshal.Cast<double, int>(errors.Probabilities));
        if (!byContent.TryGetValue(content, out var section))
        {
            var window = new DetectorErrorModel(new RolledModel(detectors, model.ObservableCount, errors));
            byContent[content] = section = new Section(window, pipelines, committed, openEnd: open);
        }

        return (section, [.. numbers]);
    }

    /// <summary>Lists an error's targets as the window numbers them, and tells how it lies there.</summary>
    private Fit Cut(int number, ReadOnlySpan<int> targets, int shift, int first, int end, IntList cut)
    {
        cut.Clear();
        int earliest = int.MaxValue, latest = -1;
        foreach (int target in targets)
        {
            if (target < 0)
            {
                cut.Add(target);
                continue;
            }

            var (round, position) = rounds.Locate(target + shift);
            (earliest, latest) = (Math.Min(earliest, round), Math.Max(latest, round));
            if (round < end)
                cut.Add(position - rounds.Start(first));
        }

        if (latest - earliest > Overlap)
        {
            throw new InvalidInputException(
                $"Error {number} (counting from 0) reaches from round {earliest} to round {latest}, further than the "
                + $"overlap of {Overlap} between windows of {settings.Window} that commit {settings.Commit}. "
                + $"The window must be at least {latest - earliest} more than the commit. If those are not the "
                + "detectors' rounds, give the right ones (--round_coordinate or --detector_rounds).");
        }

        return latest >= 0 && (earliest < first || earliest >= end) ? Fit.Outside : latest < end ? Fit.Whole : Fit.Cut;
    }

    private sealed class SameNumbers : IEqualityComparer<List<int>>
    {
        public bool Equals(List<int>? x, List<int>? y) =>
            CollectionsMarshal.AsSpan(x).SequenceEqual(CollectionsMarshal.AsSpan(y));

        public int GetHashCode(List<int> obj)
        {
            var hash = default(HashCode);
            hash.AddBytes(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(obj)));
            return hash.ToHashCode();
        }
    }
}
