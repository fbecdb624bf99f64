using System.Globalization;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace DemDecoding.Experiments.Plots;

/// <summary>Makes an axis logarithmic. What is drawn on it is given as base-10 logarithms.</summary>
internal static class LogAxis
{
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹";
    private const int MostLabels = 12;

    private static readonly int[] RoundSteps = [2, 5, 10, 20];

    /// <summary>Fits an axis around positive values and gives it round ticks.</summary>
    public static void Fit(IAxis axis, IReadOnlyCollection<double> values)
    {
        double least = Math.Log10(values.Min()), most = Math.Log10(values.Max());
        double margin = most > least ? 0.05 * (most - least) : 0.1;
        (axis.Min, axis.Max) = (least - margin, most + margin);

        double[] labelled = Labelled(axis);
        bool powers = labelled.Length > 1 && labelled[1] / labelled[0] > 9;
        var ticks = new NumericManual();
        foreach (double value in labelled)
            ticks.AddMajor(Math.Log10(value), powers ? Power(value) : Plain(value));
        foreach (double value in Multiples(axis, [1, 2, 3, 4, 5, 6, 7, 8, 9]))
            ticks.AddMinor(Math.Log10(value));
        axis.TickGenerator = ticks;
    }

    private static double[] Labelled(IAxis axis)
    {
        double decades = axis.Max - axis.Min;
        if (decades > 0.6)
        {
            double[] values = Multiples(axis, decades > 2.5 ? [1] : decades > 1.1 ? [1, 2, 5] : [1, 2, 3, 4, 6, 8]);
            return [.. values.Where((_, index) => index % (1 + values.Length / MostLabels) == 0)];
        }

        // Over so short a range, evenly spaced values read best.
        double low = Math.Pow(10, axis.Min), high = Math.Pow(10, axis.Max);
        double unit = Math.Pow(10, Exponent(high - low) - 1);
        double step = unit * RoundSteps.First(multiple => (high - low) / (unit * multiple) <= 8);
        var multiples = Enumerable.Range(0, MostLabels).Select(index => (Math.Ceiling(low / step) + index) * step);
        return [.. multiples.Where(value => value <= high)];
    }

    private static double[] Multiples(IAxis axis, double[] steps) => [..
        from power in Enumerable.Range((int)Math.Floor(axis.Min), (int)(axis.Max - axis.Min) + 2)
        from step in steps
        let position = power + Math.Log10(step)
        where position >= axis.Min && position <= axis.Max
        select Math.Pow(10, position)];

    private static string Plain(double value) => value >= 0.99e-4
        ? value.ToString("0.#########", CultureInfo.InvariantCulture)
        : string.Create(CultureInfo.InvariantCulture, $"{value / Math.Pow(10, Exponent(value)):0.###}×{Power(value)}");

    private static string Power(double value) => Exponent(value) == 0 ? "1" : "10" + string.Concat(
        Exponent(value).ToString(CultureInfo.InvariantCulture)
            .Select(digit => digit == '-' ? '⁻' : Superscripts[digit - '0']));

    private static int Exponent(double value) => (int)Math.Floor(Math.Log10(value) + 1e-9);
}
