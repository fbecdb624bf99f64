using System.IO.Compression;
using System.Text;
using DemDecoding.Shots;
using Entry = (double Row, double Column, double Value);

namespace DemDecoding.Codes.Files;

/// <summary>Reads a matrix that <c>np.save</c> or <c>scipy.sparse.save_npz</c> wrote.</summary>
internal static class NumpyMatrixFile
{
    /// <summary>The most numbers that are read at once, and so the most entries of a sparse matrix.</summary>
    private const int MostNumbers = 1 << 24;

    public static SparseBinaryMatrix ReadArray(Stream file, string name)
    {
        using var array = new NpyReader(file, name);
        return array.Shape is [var rows, var columns]
            ? Build(name, rows, columns, Entries((int)rows, (int)columns))
            : throw array.Error($"a check matrix has two axes, but this array has the shape {array.ShapeText}.");

        IEnumerable<Entry> Entries(int height, int width)
        {
            for (int start = 0, step = MostNumbers / width; start < height; start += step)
            {
                var block = new double[Math.Min(step, height - start) * width];
                array.Read(block.Length / width, block);
                for (int at = 0; at < block.Length; at++)
                {
                    if (block[at] != 0)
                        yield return (start + at / width, at % width, block[at]);
                }
            }
        }
    }

    public static SparseBinaryMatrix ReadArchive(Stream file, string name)
    {
        try
        {
            using var archive = new ZipArchive(file, ZipArchiveMode.Read);
            return archive.GetEntry("format.npy") is { } format ? ReadSparse(archive, FormatOf(format), name)
                : archive.Entries is [var only] ? ReadArray(Unpacked(only), name)
                : throw new InvalidInputException($"{name} is not one matrix: it holds "
                    + $"{string.Join(", ", archive.Entries.Take(8).Select(entry => entry.Name))}. "
                    + "Save each to a file of its own, with np.save or scipy.sparse.save_npz.");
        }
        catch (InvalidDataException error)
        {
            throw new InvalidInputException($"{name} is damaged or cut short. {error.Message}", error);
        }
    }

    private static SparseBinaryMatrix ReadSparse(ZipArchive archive, string format, string name)
    {
        if (format is not ("csr" or "csc" or "coo"))
        {
            throw new InvalidInputException(
                $"{name} is in SciPy's format '{format}', not csr, csc or coo. Save its .tocsr() instead.");
        }

        double[] data = Numbers("data");
        (double[] rows, double[] columns) = format switch
        {
            "csr" => (Expanded(Numbers("indptr")), Numbers("indices")),
            "csc" => (Numbers("indices"), Expanded(Numbers("indptr"))),
            _ => (Numbers("row"), Numbers("col")),
        };
        return rows.Length == data.Length && columns.Length == data.Length
            && Numbers("shape") is [var height, var width]
            ? Build(name, (long)height, (long)width, rows.Zip(columns, data))
            : throw Damaged("its arrays do not make up one matrix");

        // From where each row or column starts, to the one that each entry is in.
        double[] Expanded(double[] starts) => starts is [0, ..] && starts[^1] == data.Length
            && starts.SequenceEqual(starts.Order())
            ? [.. starts.Zip(starts.Skip(1), (start, end) => (int)(end - start))
                .SelectMany((count, line) => Enumerable.Repeat<double>(line, count))]
            : throw Damaged("its indptr does not rise from 0 to the number of entries");

        double[] Numbers(string key)
        {
            var entry = archive.GetEntry($"{key}.npy") ?? throw Damaged($"it has no array '{key}'");
            using var array = new NpyReader(entry.Open(), $"{name}, array '{key}'");
            var numbers = array.Shape is [<= MostNumbers and var length]
                ? new double[length]
                : throw array.Error($"expected a list of at most {MostNumbers} numbers, not {array.ShapeText}.");
            array.Read(numbers.Length, numbers);
            return numbers;
        }

        InvalidInputException Damaged(string cause) => new($"{name} is not a whole SciPy matrix: {cause}.");
    }

    /// <summary>The array is one short string after its header's line, in bytes or in UTF-32.</summary>
    private static string FormatOf(ZipArchiveEntry entry)
    {
        using var stream = entry.Open();
        var bytes = new byte[1024];
        string text = Encoding.Latin1.GetString(bytes, 0, stream.ReadAtLeast(bytes, bytes.Length, false));
        return string.Concat(text[(text.LastIndexOf('\n') + 1)..].Where(char.IsAsciiLetter));
    }

    /// <summary>An array in Fortran's order is read by seeking, which an archive does not allow.</summary>
    private static MemoryStream Unpacked(ZipArchiveEntry entry)
    {
        var copy = new MemoryStream();
        using var stream = entry.Open();
        stream.CopyTo(copy);
        copy.Position = 0;
        return copy;
    }

    /// <summary>Entries in one place add up, as they do in SciPy.</summary>
    private static SparseBinaryMatrix Build(string name, long rows, long columns, IEnumerable<Entry> entries)
    {
        if (rows is < 0 or > StabilizerCode.MaxChecks || columns is < 1 or > StabilizerCode.MaxQubits)
            throw new InvalidInputException($"{name} has {rows} rows and {columns} columns. {StabilizerCode.Limits}");
        List<int>[] ones = [.. Enumerable.Range(0, (int)columns).Select(_ => new List<int>())];
        foreach (var ((row, column), value) in
            entries.AggregateBy(entry => (entry.Row, entry.Column), 0.0, (sum, entry) => sum + entry.Value))
        {
            string? fault = !(row >= 0 && row < rows && column >= 0 && column < columns)
                ? $"it lies outside the {rows} rows and {columns} columns."
                : value is 0 or 1 ? null : MatrixFile.OnlyBits;
            if (fault is not null)
            {
                throw new InvalidInputException(FormattableString.Invariant(
                    $"{name}: row {row}, column {column} (counting from 0) holds {value}, but {fault}"));
            }

            if (value == 1)
                ones[(int)column].Add((int)row);
        }

        return SparseBinaryMatrix.FromColumns((int)rows, ones);
    }
}
