using System.Globalization;
using System.Text.RegularExpressions;

namespace DemDecoding.Codes.Families;

/// <summary>Reads polynomials in x and y over GF(2).</summary>
internal static partial class Polynomial
{
    /// <summary>The powers of x and y in each term of, say, <c>1 + x^3 + x*y^-2</c>.</summary>
    public static (int X, int Y)[] Parse(string text) =>
        Array.ConvertAll(text.Split('+', StringSplitOptions.TrimEntries), term => Term().Match(term) switch
        {
            { Success: true } match => (Power(match, "x"), Power(match, "y")),
            _ => throw new InvalidInputException(
                $"The polynomial '{text}' has the term '{term}'. Write terms such as 1, x, y^2 or x^3*y, joined by +."),
        });

    private static int Power(Match match, string variable) => match.Groups[variable] switch
    {
        { Success: false } => 0,
        { Length: 0 } => 1,
        var power => int.Parse(power.ValueSpan, CultureInfo.InvariantCulture),
    };

    [GeneratedRegex(
        """
        ^( 1 | (  # x and y in either order, each at most once
            ( (?(x)(?!)) x ( (\^|\*\*) (?<x>-?[0-9]{1,9}) | (?<x>) )
            | (?(y)(?!)) y ( (\^|\*\*) (?<y>-?[0-9]{1,9}) | (?<y>) ) ) \s* \*? \s* ){1,2} ) (?<!\*) $
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Term();
}
