using System.Globalization;

namespace DemDecoding.Experiments.Plots;

/// <summary>Chooses and spells an axis's ticks. The ends of a logarithmic axis are given as powers of ten.</summary>
internal static class RoundNumbers
{
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹";

    /// <summary>The room, in pixels, that labels like to have between them.</summary>
    private const double Spacing = 55;

    private static readonly double[] Steps = [1, 2, 5, 10];

    public static IEnumerable<(double Value, string Text)> Labels(
        double min, double max, bool logarithmic, float pixels)
    {
        double decades = max - min, perDecade = pixels / decades;
        if (!logarithmic)
            return Even(min, max, pixels).Select(value => (value, Plain(value)));

        // Over so short a range, evenly spaced values read best.
        if (decades <= 0.6)
            return Labels(Math.Pow(10, min), Math.Pow(10, max), logarithmic: false, pixels);
        if (decades <= 2.5)
        {
            double[] steps = perDecade > 6 * Spacing ? [1, 2, 3, 4, 6] : [1, 2, 5];
            return Multiples(min, max, steps).Select(value => (value, Plain(value)));
        }

        int stride = (int)Math.Ceiling(Spacing / 2 / perDecade);
        return Multiples(min, max, [1]).Where(value => Exponent(value) % stride == 0)
            .Select(value => (value, Power(value)));
    }

    public static IEnumerable<double> Unlabelled(double min, double max, float pixels) =>
        Multiples(min, max, pixels / (max - min) > Spacing ? [1, 2, 3, 4, 5, 6, 7, 8, 9] : [1]);

    /// <summary>Such as 0.005, 12 or 2×10⁻⁶.</summary>
    public static string Plain(double value)
    {
        double size = Math.Abs(value);
        if (size is 0 or (>= 0.99e-4 and < 1e6))
            return (value + 0).ToString("0.#########", CultureInfo.InvariantCulture).Replace('-', '−');
        string digits = Plain(Math.Round(value / Math.Pow(10, Exponent(size)), 3));
        return digits == "1" ? Power(size) : $"{digits}×{Power(size)}";
    }

    private static IEnumerable<double> Even(double min, double max, float pixels)
    {
        double least = (max - min) / Math.Max(pixels / Spacing, 4), unit = Math.Pow(10, Exponent(least));
        double step = unit * Steps.First(multiple => unit * multiple >= least), first = Math.Ceiling(min / step - 1e-9);
        return Enumerable.Range(0, (int)((max - min) / step) + 2).Select(index => (first + index) * step);
    }

    private static IEnumerable<double> Multiples(double min, double max, double[] steps) =>
        from power in Enumerable.Range((int)Math.Floor(min), (int)(max - min) + 2)
        from step in steps
        where power + Math.Log10(step) is var place && place >= min - 1e-9 && place <= max + 1e-9
        select step * Math.Pow(10, power);

    private static string Power(double value) => Exponent(value) == 0 ? "1" : "10" + string.Concat(
        Exponent(value).ToString(CultureInfo.InvariantCulture)
            .Select(digit => digit == '-' ? '⁻' : Superscripts[digit - '0']));

    private static int Exponent(double value) => (int)Math.Floor(Math.Log10(value) + 1e-9);
}
