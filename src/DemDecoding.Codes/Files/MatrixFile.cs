using DemDecoding.Files;
using DemDecoding.Shots;

namespace DemDecoding.Codes.Files;

/// <summary>Reads a check matrix, telling its format from how it begins.</summary>
internal static class MatrixFile
{
    public const string OnlyBits = "an entry of a check matrix is 0 or 1. Reduce the matrix modulo 2.";

    public static SparseBinaryMatrix Load(string path)
    {
        using var file = OpenSeekable(path);
        byte[] start;
        using (var content = GzipInput.Unwrap(new PeekableStream(file, leaveOpen: true), path, binary: false))
            start = content.Peek(NpyReader.Signature.Length).ToArray();
        file.Position = 0;
        return start.StartsWith(NpyReader.Signature) ? NumpyMatrixFile.ReadArray(file, path)
            : start.StartsWith("PK\u0003\u0004"u8) ? NumpyMatrixFile.ReadArchive(file, path)
            : ReadText(file, path);
    }

    private static Stream OpenSeekable(string path)
    {
        var file = InputFile.Open(path);
        if (file.CanSeek)
            return file;
        var copy = new MemoryStream();
        using (file)
            file.CopyTo(copy);
        copy.Position = 0;
        return copy;
    }

    private static SparseBinaryMatrix ReadText(Stream file, string path)
    {
        using var input = new TextInput(file, path);
        FieldReader reader = new(input), rowReader = new(input, RowsFile.Separators);
        string line = "";
        while (rowReader.Split(reader.WithoutComment(line)) is [])
            line = input.ReadLine() ?? throw reader.EndedBefore("its first line");

        line = reader.WithoutComment(line);
        string[] first = reader.Split(line), firstRow = rowReader.Split(line);
        if (first[0].Equals("%%MatrixMarket", StringComparison.OrdinalIgnoreCase))
            return MatrixMarketFile.Read(input, reader, first);
        if (first.Length == 2 && first.All(field => field.All(char.IsAsciiDigit)) && !first.All(RowsFile.IsBit))
            return AlistFile.Read(input, reader, first);
        return RowsFile.BeginsRow(firstRow)
            ? RowsFile.Read(input, rowReader, firstRow)
            : throw input.Error("expected rows of 0 and 1 with no heading, a Matrix Market file, which begins with "
                + "%%MatrixMarket, an alist file, which begins with the numbers of columns and rows, or NumPy's .npy "
                + "or SciPy's .npz.");
    }
}
