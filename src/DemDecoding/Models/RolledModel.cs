using DemDecoding.Files;

namespace DemDecoding.Models;

/// <summary>
/// A model as it is being read, with its loops still rolled up. Each error is kept once, with the detectors that it
/// has the first time it runs. The size after unrolling is known at every step, and checked against the limits.
/// </summary>
internal sealed class RolledModel(ModelLimits limits, TextInput input)
{
    /// <summary>Sums stop growing here: beyond any limit, yet safe to add to one another.</summary>
    private const long Saturated = 1L << 61;

    /// <summary>Sized for the tersest text, since room that is never touched costs less than growing does.</summary>
    private readonly ErrorList errors = new(
        (int)Math.Min(input.StoredLength / "error(.1) D0\n".Length, limits.MaxMechanisms),
        (int)Math.Min(input.StoredLength / " D0".Length, limits.MaxTargets));

    private readonly List<Loop> loops = [];
    private Block block = new(null, 1, 0);
    private long shift, errorCount, targetCount;

    public int DetectorCount => (int)block.DetectorEnd;

    public int ObservableCount { get; private set; }

    /// <summary>The line of the innermost <c>repeat</c> that is still open, if any.</summary>
    public long? OpenLoopLine => block.Outer is null ? null : block.Line;

    /// <summary>Counts a detector that the text names at an offset in its line, and returns it as a target.</summary>
    public int Detector(long relative, int offset)
    {
        if (!block.Runs)
            return 0;
        long end = shift + relative + 1;
        Check(end, limits.MaxDetectors, "detectors", offset);
        block.DetectorEnd = Math.Max(block.DetectorEnd, end);
        return (int)end - 1;
    }

    /// <summary>
    /// Counts an observable, as Stim does even in a loop that never runs, and returns it as a target.
    /// </summary>
    public int Observable(long index, int offset)
    {
        Check(index + 1, limits.MaxObservables, "observables", offset);
        ObservableCount = Math.Max(ObservableCount, (int)index + 1);
        return ~(int)index;
    }

    public void AddError(double probability, Span<int> targets)
    {
        if (!block.Runs)
            return;
        targets = ErrorList.Normalize(targets);
        errorCount++;
        targetCount += targets.Length;
        CheckUnrolledSize(0);
        errors.Add(probability, targets);
    }

    public void ShiftDetectors(long distance) => shift = block.Runs ? Grow(shift, distance, 1) : shift;

    public void OpenLoop(long repetitions, int offset)
    {
        block = new Block(block, repetitions, input.LineNumber)
        {
            Shift = shift,
            ErrorCount = errorCount,
            TargetCount = targetCount,
        };
        Check(block.Depth, limits.MaxNesting, "levels of nested repeat blocks", offset);
    }

    public void CloseLoop(int offset)
    {
        var body = block;
        block = body.Outer ?? throw input.Error("this '}' closes no repeat block.", offset);
        if (!body.Runs)
            return;

        long more = body.Repetitions - 1, stride = shift - body.Shift, length = errorCount - body.ErrorCount;
        shift = Grow(shift, stride, more);
        errorCount = Grow(errorCount, length, more);
        targetCount = Grow(targetCount, targetCount - body.TargetCount, more);
        if (body.DetectorEnd > 0)
            block.DetectorEnd = Math.Max(block.DetectorEnd, Grow(body.DetectorEnd, stride, more));
        CheckUnrolledSize(offset);
        Check(block.DetectorEnd, limits.MaxDetectors, "detectors", offset);

        if (length > 0 && more > 0)
            loops.Add(new Loop(errors.Count, (int)length, (int)more, body.DetectorEnd > 0 ? (int)stride : 0));
    }

    /// <summary>Every error in flattened order.</summary>
    public ErrorList Unroll()
    {
        if (loops.Count == 0)
            return errors;

        var unrolled = new ErrorList((int)errorCount, (int)targetCount);
        int next = 0;
        foreach (var loop in loops)
        {
            CopyUpTo(loop.End);

            // Inner loops close first, so the last errors copied are this loop's whole first pass.
            for (int left = loop.Length * loop.MorePasses; left > 0; left--)
            {
                int previous = unrolled.Count - loop.Length;
                unrolled.Add(unrolled.Probability(previous), unrolled.Targets(previous), loop.Stride);
            }
        }

        CopyUpTo(errors.Count);
        return unrolled;

        void CopyUpTo(int end)
        {
            for (; next < end; next++)
                unrolled.Add(errors.Probability(next), errors.Targets(next));
        }
    }

    private static long Grow(long value, long step, long times) =>
        step > 0 && times > (Saturated - value) / step ? Saturated : value + step * times;

    private void CheckUnrolledSize(int offset)
    {
        Check(errorCount, limits.MaxMechanisms, "error mechanisms after unrolling", offset);
        Check(targetCount, limits.MaxTargets, "error targets after unrolling", offset);
    }

    private void Check(long count, int limit, string what, int offset)
    {
        if (count > limit)
            throw PastLimit(limit, what, offset);
    }

    private InvalidInputException PastLimit(int limit, string what, int offset) =>
        input.Error($"the model passes the limit of {limit} {what}. {ModelLimits.Advice}", offset);

    /// <summary>A closed loop: where it ends among the stored errors, and what each further pass adds.</summary>
    private sealed record Loop(int End, int Length, int MorePasses, int Stride);

    /// <summary>The whole file or an open loop, with the running totals as they stood when it began.</summary>
    private sealed class Block(Block? outer, long repetitions, long line)
    {
        public Block? Outer => outer;

        public long Repetitions => repetitions;

        public long Line => line;

        public int Depth { get; } = outer is null ? 0 : outer.Depth + 1;

        public bool Runs { get; } = repetitions > 0 && (outer is null || outer.Runs);

        public long Shift { get; init; }

        public long ErrorCount { get; init; }

        public long TargetCount { get; init; }

        /// <summary>One more than the highest detector named in the first pass; 0 if none is.</summary>
        public long DetectorEnd { get; set; }
    }
}
