using System.Globalization;
using DemDecoding.Files;

namespace DemDecoding.Shots;

/// <summary>
/// Reads a file of whole numbers, such as errors or rounds: a NumPy vector, or text in which blanks, commas,
/// semicolons or line ends part them and <c>#</c> starts a comment.
/// </summary>
internal static class IntegerList
{
    private const int Chunk = 4096;

    /// <summary>Brackets and quotes too, as Python and spreadsheets write them.</summary>
    private static readonly char[] Separators = [' ', '\t', '\u00A0', ',', ';', '[', ']', '"'];

    public static int[] Load(string path) => Read(InputFile.Open(path), path);

    /// <summary>Reads a stream, and closes it.</summary>
    public static int[] Read(Stream file, string name)
    {
        using var stored = new PeekableStream(file);
        using var content = GzipInput.Unwrap(stored, name, binary: false);
        return content.Peek(NpyReader.Signature.Length).SequenceEqual(NpyReader.Signature)
            ? ReadVector(content, name)
            : ReadText(content, name);
    }

    private static int[] ReadVector(Stream content, string name)
    {
        using var array = new NpyReader(content, name);
        if (array.Shape is not [long length])
            throw array.Error($"expected a list of whole numbers, not an array of shape {array.ShapeText}.");
        if (array.IsBoolean)
            throw array.Error("expected whole numbers, not booleans. For a mask, save np.flatnonzero(mask).");
        List<int> numbers = [];
        var chunk = new double[Chunk];
        while (numbers.Count < length)
        {
            var values = chunk.AsSpan(0, (int)Math.Min(Chunk, length - numbers.Count));
            array.Read(values.Length, values);
            foreach (double value in values)
            {
                numbers.Add(IsWhole(value)
                    ? (int)value
                    : throw array.Error($"entry {numbers.Count} (counting from 0) is not a whole number of 32 bits."));
            }
        }

        return [.. numbers];
    }

    private static int[] ReadText(Stream content, string name)
    {
        using var input = new TextInput(content, name);
        List<int> numbers = [];
        while (input.ReadLine() is { } line)
        {
            foreach (string word in line.Split('#')[0].Split(Separators, StringSplitOptions.RemoveEmptyEntries))
            {
                // A leading zero is the sign of a separator of thousands, as in 1,024.
                bool padded = word is ['0', >= '0' and <= '9', ..];
                numbers.Add(
                    double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
                    && IsWhole(value) && !padded
                        ? (int)value
                        : throw input.Error("expected only whole numbers, with no title and no leading zeros."));
            }
        }

        return [.. numbers];
    }

    private static bool IsWhole(double value) => double.IsInteger(value) && Math.Abs(value) <= int.MaxValue;
}
