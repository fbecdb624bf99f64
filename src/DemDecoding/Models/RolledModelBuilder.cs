using DemDecoding.Files;

namespace DemDecoding.Models;

/// <summary>
/// A <see cref="RolledModel"/> as it is being read. The size after unrolling is known at every step, and checked
/// against the limits.
/// </summary>
internal sealed class RolledModelBuilder(ModelLimits limits, TextInput input)
{
    /// <summary>Sums stop growing here: beyond any limit, yet safe to add to one another.</summary>
    private const long Saturated = 1L << 61;

    /// <summary>Sized for the tersest text, since room that is never touched costs less than growing does.</summary>
    private readonly ErrorList errors = new(
        (int)Math.Min(input.StoredLength / "error(.1) D0\n".Length, limits.MaxMechanisms),
        (int)Math.Min(input.StoredLength / " D0".Length, limits.MaxTargets));

    private readonly List<Loop> loops = [];
    private readonly List<Stretch> stretches = [];
    private readonly DetectorCoordinates coordinates = new();
    private Block block = new(null, 1, 0);
    private long shift, errorCount, targetCount;
    private int observableCount;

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
        observableCount = Math.Max(observableCount, (int)index + 1);
        return ~(int)index;
    }

    public void AddError(double probability, Span<int> targets)
    {
        if (!block.Runs)
            return;
        targets = ErrorList.Normalize(targets);
        errorCount++;
        targetCount += targets.Length;
        errors.Add(probability, targets);
        CheckSize(0);
    }

    public void Place(int detector, ReadOnlySpan<double> relative)
    {
        if (block.Runs)
            coordinates.Add(detector, relative, block.Loop);
    }

    public void ShiftDetectors(long distance, ReadOnlySpan<double> coordinateShift)
    {
        if (!block.Runs)
            return;
        shift = Grow(shift, distance, 1);
        coordinates.Shift(coordinateShift, 1);
    }

    public void OpenLoop(long repetitions, int offset)
    {
        EndStretch();
        block = new Block(block, repetitions, input.LineNumber)
        {
            Shift = shift,
            Origin = [.. coordinates.Origin],
            ErrorCount = errorCount,
            TargetCount = targetCount,
        };
        Check(block.Depth, limits.MaxNesting, "levels of nested repeat blocks", offset);
    }

    public void CloseLoop(int offset)
    {
        EndStretch();
        var body = block;
        block = body.Outer ?? throw input.Error("this '}' closes no repeat block.", offset);
        if (!body.Runs || body.Repetitions == 1)
        {
            block.DetectorEnd = Math.Max(block.DetectorEnd, body.DetectorEnd);
            return;
        }

        long more = body.Repetitions - 1, stride = shift - body.Shift, length = errorCount - body.ErrorCount;
        shift = Grow(shift, stride, more);
        errorCount = Grow(errorCount, length, more);
        targetCount = Grow(targetCount, targetCount - body.TargetCount, more);
        if (body.DetectorEnd > 0)
            block.DetectorEnd = Math.Max(block.DetectorEnd, Grow(body.DetectorEnd, stride, more));
        CheckSize(offset);
        Check(block.DetectorEnd, limits.MaxDetectors, "detectors", offset);

        var loop = body.Loop!;
        (loop.End, loop.Length, loop.Stride) = (errors.Count, (int)length, body.DetectorEnd > 0 ? (int)stride : 0);
        loop.CoordinateStride = coordinates.ShiftSince(body.Origin);
        coordinates.Shift(loop.CoordinateStride, more);
        if (length > 0)
            loops.Add(loop);
    }

    public RolledModel Finish()
    {
        EndStretch();
        return new RolledModel((int)block.DetectorEnd, observableCount, errors)
        {
            Loops = loops,
            Stretches = stretches,
            Coordinates = coordinates,
            ErrorCount = (int)errorCount,
            TargetCount = targetCount,
            Limits = limits,
        };
    }

    private static long Grow(long value, long step, long times) =>
        step > 0 && times > (Saturated - value) / step ? Saturated : value + step * times;

    private void EndStretch()
    {
        int start = stretches.Count == 0 ? 0 : stretches[^1].End;
        if (errors.Count > start)
            stretches.Add(new Stretch(start, errors.Count, (int)errorCount - errors.Count, block.Loop));
    }

    private void CheckSize(int offset)
    {
        int mostErrors = limits.KeepsLoopsRolled ? ModelLimits.Ceiling : limits.MaxMechanisms;
        Check(errorCount, mostErrors, "error mechanisms after unrolling", offset);
        if (limits.KeepsLoopsRolled)
        {
            Check(errors.Count, limits.MaxMechanisms, "error mechanisms", offset);
            Check(errors.TargetCount, limits.MaxTargets, "error targets", offset);
        }
        else
        {
            Check(targetCount, limits.MaxTargets, "error targets after unrolling", offset);
        }
    }

    private void Check(long count, int limit, string what, int offset)
    {
        if (count > limit)
            throw PastLimit(limit, what, offset);
    }

    private InvalidInputException PastLimit(int limit, string what, int offset)
    {
        bool windowsHelp = !limits.KeepsLoopsRolled && errorCount > errors.Count && errorCount <= ModelLimits.Ceiling;
        string hint = windowsHelp && what.Contains("unrolling") ? " Decoding in windows needs no unrolling." : "";
        return input.Error($"the model passes the limit of {limit} {what}. {ModelLimits.Advice}{hint}", offset);
    }

    /// <summary>The whole file or an open loop, with the running totals as they stood when it began.</summary>
    private sealed class Block(Block? outer, long repetitions, long line)
    {
        public Block? Outer => outer;

        public long Repetitions => repetitions;

        public long Line => line;

        public int Depth { get; } = outer is null ? 0 : outer.Depth + 1;

        public bool Runs { get; } = repetitions > 0 && (outer is null || outer.Runs);

        /// <summary>The innermost block, from this one outward, that runs more than once.</summary>
        public Loop? Loop { get; } = repetitions > 1 ? new Loop(outer!.Loop, repetitions) : outer?.Loop;

        public long Shift { get; init; }

        public double[] Origin { get; init; } = [];

        public long ErrorCount { get; init; }

        public long TargetCount { get; init; }

        /// <summary>One more than the highest detector named in the first pass; 0 if none is.</summary>
        public long DetectorEnd { get; set; }
    }
}
