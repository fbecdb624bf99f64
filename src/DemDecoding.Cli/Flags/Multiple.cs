using System.Globalization;

namespace DemDecoding.Cli;

/// <summary>A flag's value that is a number, or a multiple of a unit: <c>3d</c> is three times the distance.</summary>
internal static class Multiple
{
    public static double Read(string flag, string text, (char Symbol, double Size) unit, double least, double most)
    {
        (string factor, double scale) =
            text.EndsWith(unit.Symbol) ? (text.Length > 1 ? text[..^1] : "1", unit.Size) : (text, 1);
        return double.TryParse(factor, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && value * scale >= least && value * scale <= most
            ? value * scale
            : throw new UsageException(
                $"{flag} must be a number or a multiple of {unit.Symbol}, from {least} to {most}, not '{text}'.");
    }
}
