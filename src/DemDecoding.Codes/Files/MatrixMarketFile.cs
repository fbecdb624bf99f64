using System.Globalization;
using DemDecoding.Files;

namespace DemDecoding.Codes.Files;

/// <summary>Reads a matrix of zeros and ones in Matrix Market's coordinate or array format.</summary>
internal static class MatrixMarketFile
{
    /// <summary>Reads on from the banner, whose fields are given.</summary>
    public static SparseBinaryMatrix Read(TextInput input, FieldReader reader, string[] banner)
    {
        if (Array.ConvertAll(banner, word => word.ToLowerInvariant()) is not
            [_, "matrix", ("coordinate" or "array") and var layout, not "complex" and var type, ("general" or "symmetric") and var symmetry])
        {
            throw input.Error("expected a banner such as %%MatrixMarket matrix coordinate integer general.");
        }

        bool dense = layout == "array", symmetric = symmetry == "symmetric";
        var size = reader.NextLine() ?? throw reader.EndedBefore("the size of the matrix");
        if (size.Length != (dense ? 2 : 3))
            throw input.Error(dense ? "expected the numbers of rows and columns." : "expected the numbers of rows, columns and entries.");
        int rows = reader.Integer(size[0], 0, StabilizerCode.MaxChecks, "the number of rows");
        int columns = reader.Integer(size[1], 1, StabilizerCode.MaxQubits, "the number of columns");
        if (symmetric && rows != columns)
            throw input.Error("a symmetric matrix must be square.");

        var ones = new HashSet<(int Row, int Column)>();
        int count = !dense ? reader.Integer(size[2], 0, rows * columns, "the number of entries")
            : symmetric ? rows * (rows + 1) / 2 : rows * columns;
        int fieldCount = dense ? 1 : type == "pattern" ? 2 : 3;
        for (int entry = 0, row = -1, column = 0; entry < count; entry++)
        {
            var fields = reader.NextLine() ?? throw reader.EndedBefore($"entry {entry + 1} of the {count} that it declares");
            if (fields.Length != fieldCount)
                throw input.Error($"an entry of this file has {fieldCount} number(s), not {fields.Length}.");
            if (!dense)
                (row, column) = (reader.Integer(fields[0], 1, rows, "a row") - 1, reader.Integer(fields[1], 1, columns, "a column") - 1);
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
        return SparseBinaryMatrix.FromColumns(rows, Enumerable.Range(0, columns).Select(column => rowsOfColumns[column]));
    }

    private static bool IsOne(string field, TextInput input) =>
        double.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && value is 0 or 1
            ? value == 1
            : throw input.Error("an entry of a check matrix is 0 or 1. Reduce the matrix modulo 2.");
}
