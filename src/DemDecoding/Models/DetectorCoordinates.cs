using System.Runtime.InteropServices;

namespace DemDecoding.Models;

/// <summary>The coordinates of a model's <c>detector</c> instructions, each stored for its first pass alone.</summary>
internal sealed class DetectorCoordinates
{
    private readonly List<Declaration> declarations = [];
    private readonly List<double> values = [];
    private double[] origin = [];

    /// <summary>The sum of the shifts so far. The axes past its end have not moved.</summary>
    public ReadOnlySpan<double> Origin => origin;

    public void Add(int detector, ReadOnlySpan<double> relative, Loop? loop)
    {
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

    /// <summary>Visits every detector that has a coordinate on an axis, by default its last, in every pass.</summary>
    public void ForEach(int? axis, Action<int, double> visit)
    {
        foreach (var (detector, start, count, loop) in CollectionsMarshal.AsSpan(declarations))
        {
            int chosen = axis ?? count - 1;
            if (chosen >= 0 && chosen < count)
                VisitPasses(loop, chosen, detector, values[start + chosen]);
        }

        void VisitPasses(Loop? loop, int chosen, int detector, double value)
        {
            // A loop that shifts no detector only declares the same ones again.
            while (loop is { Stride: 0 })
                loop = loop.Outer;
            if (loop is null)
            {
                visit(detector, value);
                return;
            }

            double step = Along(loop.CoordinateStride, chosen);
            for (int pass = 0; pass < loop.Passes; pass++)
                VisitPasses(loop.Outer, chosen, detector + pass * loop.Stride, value + pass * step);
        }
    }

    private static double Along(double[] shift, int axis) => axis < shift.Length ? shift[axis] : 0;

    private readonly record struct Declaration(int Detector, int Start, int Count, Loop? Loop);
}
