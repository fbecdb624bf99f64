using System.Globalization;
using System.Text.RegularExpressions;
using DemDecoding.Files;

namespace DemDecoding.Codes.Files;

/// <summary>Reads a text file as lines of fields, passing over blank lines and comments.</summary>
/// <param name="input">The file.</param>
/// <param name="separators">What separates fields, besides white space.</param>
internal sealed partial class FieldReader(TextInput input, string separators = "")
{
    private readonly char[] splitters = [' ', '\t', '\u00A0', '\u001A', .. separators];

    /// <summary>The fields of the next line that has any, or null at the end. A comment begins with # or %.</summary>
    public string[]? NextLine()
    {
        while (input.ReadLine() is { } line)
        {
            // A % that follows a number is a percentage, which must not be read as the bare number.
            var fields = Split(line.TrimStart().StartsWith('%') ? "" : WithoutComment(line));
            if (fields.Length > 0)
                return fields;
        }

        return null;
    }

    /// <summary>A spreadsheet's error begins with # too, and must not take its row with it.</summary>
    public string WithoutComment(string line) => SpreadsheetError().Match(line) is { Success: true } error
        ? throw input.Error($"a cell holds the spreadsheet's error {error.Groups[1].Value}.")
        : line.Split('#')[0];

    public string[] Split(string line) => line.Split(splitters, StringSplitOptions.RemoveEmptyEntries);

    public int Integer(string field, int least, int most, string meaning) =>
        int.TryParse(field, CultureInfo.InvariantCulture, out int value) && value >= least && value <= most
            ? value
            : throw input.Error($"expected {meaning}, a whole number from {least} to {most}.");

    public InvalidInputException EndedBefore(string missing) => new($"{input.Name} ends before {missing}.");

    [GeneratedRegex(@"^[^#]*(#(?:N/A|(?:DIV/0|VALUE|REF|NAME|NUM|NULL)[!?]))")]
    private static partial Regex SpreadsheetError();
}
