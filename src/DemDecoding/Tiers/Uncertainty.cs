using System.Runtime.CompilerServices;
using DemDecoding.Graphs;

namespace DemDecoding.Tiers;

/// <summary>
/// Where a correction may be wrong, and how many passes that is worth. There are two signs: a close rival, which was
/// seen, and surprise, which hints at one that was not. Doubt is the one number made of both.
/// </summary>
internal sealed class Uncertainty(TieredProblem problem, Calibration calibration)
{
    private readonly Layers layers = problem.Layers;
    private readonly int mostRuns = problem.SumsEveryShot ? 0 : problem.Tuning.MostRuns;
    private readonly int farGap = Weight.OfNats(problem.Tuning.FarGap);

    /// <summary>It grows with the generosity, but stays well short of the far gap.</summary>
    private readonly int trustedGap = Weight.OfNats(Math.Min(
        problem.Tuning.TrustedGap * calibration.Generosity, (problem.Tuning.TrustedGap + problem.Tuning.FarGap) / 2));

    private readonly Surprises surprises = new(problem);
    private readonly IntList components = new();

    /// <summary>For each layer, its closest rival, and the last layer of the doubtful rivals through it.</summary>
    private readonly long[] gaps = new long[problem.Layers.Count];
    private readonly int[] reaches = new int[problem.Layers.Count];
    private Uncertain[] windows = [];

    /// <summary>The windows in which the first pass's solution is in doubt. Most shots have none.</summary>
    public ReadOnlySpan<Uncertain> Windows(Outcome pass)
    {
        var (first, beliefs, total) = (pass.Solution, pass.Unreliable.OfComponents, 0L);
        var chosen = first.Correction.Span;
        foreach (int component in chosen)
            total += Math.Max(beliefs[component], 0);
        if (first.Rivals.Count == 0 && total <= calibration.TrustedSurprise)
            return [];

        var around = surprises.Of(chosen, beliefs, ..);
        Array.Fill(gaps, Weight.Impossible);
        Array.Clear(reaches);
        for (int rival = 0; rival < first.Rivals.Count; rival++)
            Note(first.Rivals[rival], first.Excess(first.Rivals[rival]));

        int count = 0;
        for (int start = 0; start < layers.Count; start++)
        {
            if (Doubt(around[start], gaps[start]) <= 0)
                continue;
            int last = start, end = Math.Min(start + 2 * calibration.Buffer, layers.Count);
            long surprise = 0;
            for (int layer = start; layer < end; layer++)
            {
                if (Doubt(around[layer], gaps[layer]) <= 0)
                    continue;
                last = Math.Max(last, Math.Max(layer, reaches[layer]));
                surprise = Math.Max(surprise, around[layer]);
            }

            Scratch.Reserve(ref windows, count + 1);
            windows[count++] = new Uncertain(layers.Around(start, last, calibration.Buffer), surprise);
            start = last;
        }

        return windows.AsSpan(0, count);
    }

    /// <summary>The most surprise in one place of a window.</summary>
    public long Surprise(ReadOnlySpan<int> columns, int[] beliefs, Range window)
    {
        long most = 0;
        var chosen = problem.Decomposition.ListComponents(columns, inBasis: true, components);
        foreach (long surprise in surprises.Of(chosen, beliefs, window))
            most = Math.Max(most, surprise);
        return most;
    }

    /// <summary>How many passes in a row must leave the class as it is. An exact sum needs none.</summary>
    public double Passes(long surprise, long gap)
    {
        double doubt = Math.Max(Doubt(surprise, gap), 0) * calibration.Generosity;
        return Math.Min(problem.Tuning.RunsPerDoubt * doubt * doubt, mostRuns);
    }

    /// <summary>It is 0 where either sign alone reaches what is trusted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Doubt(long surprise, long gap)
    {
        int shortfall = farGap - problem.Tempering.Temper((int)Math.Clamp(gap, 0, Weight.Impossible));
        return (float)surprise / calibration.TrustedSurprise
            + (float)Math.Max(shortfall, 0) / (farGap - trustedGap) - 1;
    }

    private void Note(ReadOnlySpan<int> rival, long gap)
    {
        if (Doubt(0, gap) <= -1)
            return;
        int first = int.MaxValue, last = 0;
        foreach (int component in rival)
        {
            int layer = layers.OfColumn(component);
            (first, last, gaps[layer]) = (Math.Min(first, layer), Math.Max(last, layer), Math.Min(gaps[layer], gap));
        }

        foreach (ref int reach in reaches.AsSpan(first..last))
            reach = Math.Max(reach, last);
    }
}

/// <summary>A window in which the first pass is in doubt, and the most surprise in one place there.</summary>
internal readonly record struct Uncertain(Range Window, long Surprise);
