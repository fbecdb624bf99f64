using System.Globalization;
using DemDecoding.Files;

namespace DemDecoding.Codes.Files;

/// <summary>Reads a text file as lines of fields, passing over blank lines and comments.</summary>
/// <param name="input">The file.</param>
/// <param name="separators">What separates fields, besides white space.</param>
internal sealed class FieldReader(TextInput input, string separators = "")
{
    private readonly char[] splitters = [' ', '\t', '\u00A0', '\u001A', .. separators];

    /// <summary>The fields of the next line that has any, or null at the end. A comment begins with # or %.</summary>
    public string[]? NextLine()
    {
        while (input.ReadLine() is { } line)
        {
            // A % that follows a number is a percentage, which must not be read as the bare number.
            var fields = Split(line.TrimStart().StartsWith('%') ? "" : line.Split('#')[0]);
            if (fields.Length > 0)
                return fields;
        }

        return null;
    }

    public string[] Split(string line) => line.Split(splitters, StringSplitOptions.RemoveEmptyEntries);

    public int Integer(string field, int least, int most, string meaning) =>
        int.TryParse(field, CultureInfo.InvariantCulture, out int value) && value >= least && value <= most
            ? value
            : throw input.Error($"expected {meaning}, a whole number from {least} to {most}.");

    public InvalidInputException EndedBefore(string missing) => new($"{input.Name} ends before {missing}.");
}
