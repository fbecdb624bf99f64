using DemDecoding.Files;

namespace DemDecoding.Codes.Files;

/// <summary>Reads a check matrix, telling its format from its first line.</summary>
internal static class MatrixFile
{
    public static SparseBinaryMatrix Load(string path)
    {
        using var input = TextInput.Open(path);
        var reader = new FieldReader(input);
        string[] first = [];
        while (first.Length == 0 || first[0].StartsWith('#'))
            first = reader.Split(input.ReadLine() ?? throw reader.EndedBefore("its first line"));

        if (first[0].Equals("%%MatrixMarket", StringComparison.OrdinalIgnoreCase))
            return MatrixMarketFile.Read(input, reader, first);
        return first.Length == 2 && first.All(field => field.All(char.IsAsciiDigit))
            ? AlistFile.Read(input, reader, first)
            : throw input.Error("expected a Matrix Market file, which begins with %%MatrixMarket, or an alist file, "
                + "which begins with the numbers of columns and rows.");
    }
}
