using System.Globalization;
using DemDecoding.Files;

namespace DemDecoding.Codes.Files;

/// <summary>Reads a matrix of zeros and ones in Matrix Market's coordinate or array format.</summary>
internal static class MatrixMarketFile
{
    /// <summary>Reads on from the banner, whose fields are given.</summary>
    public static SparseBinaryMatrix Read(TextInput input, FieldReader reader, string[] banner)
    {
        string[] words = Array.ConvertAll(banner, word => word.ToLowerInvariant());
        if (words is not [_, "matrix", var layout, var type, var symmetry]
            || (layout, type, symmetry) is not ("coordinate" or "array", not "complex", "general" or "symmetric"))
        {
            throw input.Error("expected a banner such as %%MatrixMarket matrix coordinate integer general.");
        }

        bool dense = layout == "array", symmetric = symmetry == "symmetric";
        var size = reader.NextLine() ?? throw reader.EndedBefore("the size of the matrix");
        if (size.Length != (dense ? 2 : 3))
            throw input.Error($"expected the numbers of rows{(dense ? " and columns" : ", columns and entries")}.");
        int rows = reader.Integer(size[0], 0, StabilizerCode.MaxChecks, "the number of rows");
        int columns = reader.Integer(size[1], 1, StabilizerCode.MaxQubits, "the number of columns");
        if (symmetric && rows != columns)
            throw input.Error("a symmetric matrix must be square.");

        int Index(string field, int count, string name) => reader.Integer(field, 1, count, name) - 1;
        var ones = new HashSet<(int Row, int Column)>();
        int count = !dense ? reader.Integer(size[2], 0, rows * columns, "the number of entries")
            : symmetric ? rows * (rows + 1) / 2 : rows * columns;
        int fieldCount = dense ? 1 : type == "pattern" ? 2 : 3;
        for (int entry = 0, row = -1, column = 0; entry < count; entry++)
        {
            var fields =
                reader.NextLine() ?? throw reader.EndedBefore($"entry {entry + 1} of the {count} that it declares");
            if (fields.Length != fieldCount)
                throw input.Error($"an entry of this file has {fieldCount} number(s), not {fields.Length}.");
            if (!dense)
                (row, column) = (Index(fields[0], rows, "a row"), Index(fields[1], columns, "a column"));
            else if (++row == rows)
                (row, column) = (symmetric ? column + 1 : 0, column + 1);

            if (fieldCount != 2 && !IsOne(fields[^1], input))
                continue;
            if (!ones.Add((row, column)))
                throw input.Error($"row {row + 1}, column {column + 1} is given twice.");
            if (symmetric)
                ones.Add((column, row));
        }

        if (reader.NextLine() is not null)
            throw input.Error($"the file declares {count} entries, but has more.");
        var rowsOfColumns = ones.ToLookup(one => one.Column, one => one.Row);
        return SparseBinaryMatrix.FromColumns(
            rows, Enumerable.Range(0, columns).Select(column => rowsOfColumns[column]));
    }

    private static bool IsOne(string field, TextInput input) =>
        double.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && value is 0 or 1
            ? value == 1
            : throw input.Error(MatrixFile.OnlyBits);
}
