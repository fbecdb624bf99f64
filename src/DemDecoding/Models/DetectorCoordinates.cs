using System.Collections;

namespace DemDecoding.Models;

/// <summary>The coordinates of a model's <c>detector</c> instructions, each stored for its first pass alone.</summary>
internal sealed class DetectorCoordinates
{
    private readonly List<Declaration> declarations = [];
    private readonly List<double> values = [];
    private double[] origin = [];

    /// <summary>The sum of the shifts so far. The axes past its end have not moved.</summary>
    public ReadOnlySpan<double> Origin => origin;

    /// <summary>The most coordinates that a detector has.</summary>
    public int AxisCount { get; private set; }

    public void Add(int detector, ReadOnlySpan<double> relative, Loop? loop)
    {
        AxisCount = Math.Max(AxisCount, relative.Length);
        declarations.Add(new Declaration(detector, values.Count, relative.Length, loop));
        for (int axis = 0; axis < relative.Length; axis++)
            values.Add(relative[axis] + Along(origin, axis));
    }

    public void Shift(ReadOnlySpan<double> step, long times)
    {
        if (step.Length > origin.Length)
            Array.Resize(ref origin, step.Length);
        for (int axis = 0; axis < step.Length; axis++)
            origin[axis] += step[axis] * times;
    }

    public double[] ShiftSince(double[] earlier)
    {
        var shift = new double[origin.Length];
        for (int axis = 0; axis < shift.Length; axis++)
            shift[axis] = origin[axis] - Along(earlier, axis);
        return shift;
    }

    /// <summary>Visits each detector with a coordinate on an axis. As in Stim, its first declaration holds.</summary>
    /// <param name="axis">Null takes each detector's last.</param>
    /// <param name="detectorCount">The model's.</param>
    /// <param name="visit">Gets the detector and its coordinate.</param>
    public void ForEach(int? axis, int detectorCount, Action<int, double> visit)
    {
        var declared = new BitArray(detectorCount);
        List<(Loop Loop, int Pass)> open = [];
        Run(0, null, 0);

        // Runs one pass of a loop's body, which starts at some declaration, and returns where the body ends.
        int Run(int next, Loop? loop, int shift)
        {
            while (next < declarations.Count && LoopInside(loop, declarations[next].Loop, out var inner))
            {
                if (inner is null)
                    Declare(declarations[next++], shift);
                else
                    next = RunPasses(next, inner, shift);
            }

            return next;
        }

        // A loop that shifts no detector only declares the same ones again.
        int RunPasses(int start, Loop loop, int shift)
        {
            int end = start;
            for (int pass = 0; pass < (loop.Stride == 0 ? 1 : loop.Passes); pass++)
            {
                open.Add((loop, pass));
                end = Run(start, loop, shift + pass * loop.Stride);
                open.RemoveAt(open.Count - 1);
            }

            return end;
        }

        void Declare(Declaration declaration, int shift)
        {
            int detector = declaration.Detector + shift, chosen = axis ?? declaration.Count - 1;
            if (!declared[detector] && chosen >= 0 && chosen < declaration.Count)
            {
                double value = values[declaration.Start + chosen];
                foreach (var (loop, pass) in open)
                    value += pass * Along(loop.CoordinateStride, chosen);
                visit(detector, value);
            }

            declared[detector] = true;
        }
    }

    /// <summary>Whether a place lies within a loop, or null for the whole model.</summary>
    /// <param name="loop">The loop.</param>
    /// <param name="place">The innermost loop around the place.</param>
    /// <param name="inner">The outermost loop between the two, if there is one.</param>
    private static bool LoopInside(Loop? loop, Loop? place, out Loop? inner)
    {
        for (inner = null; place is not null && place != loop; place = place.Outer)
            inner = place;
        return place == loop;
    }

    private static double Along(double[] shift, int axis) => axis < shift.Length ? shift[axis] : 0;

    private readonly record struct Declaration(int Detector, int Start, int Count, Loop? Loop);
}
