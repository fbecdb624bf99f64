using DemDecoding.Files;

namespace DemDecoding.Codes.Files;

/// <summary>
/// Reads MacKay's alist format: the numbers of columns and rows, their greatest weights, every column's weight, every
/// row's weight, and then a line for each column and each row that lists its ones, counting from 1 and padded with 0.
/// </summary>
internal static class AlistFile
{
    /// <summary>Reads on from the first line, whose fields are given.</summary>
    public static SparseBinaryMatrix Read(TextInput input, FieldReader reader, string[] size)
    {
        int columns = reader.Integer(size[0], 1, StabilizerCode.MaxQubits, "the number of columns");
        int rows = reader.Integer(size[1], 1, StabilizerCode.MaxChecks, "the number of rows");

        int[] Weights(int count, int most, string name)
        {
            var fields = reader.NextLine() ?? throw reader.EndedBefore($"the {name}");
            return fields.Length == count
                ? Array.ConvertAll(fields, field => reader.Integer(field, 0, most, "a weight"))
                : throw input.Error($"expected {count} {name}, not {fields.Length}.");
        }

        // A list of weight 0 is a blank line or all padding. Both are passed over.
        int[]? NextList(int most)
        {
            while (reader.NextLine() is { } fields)
            {
                var indices = fields.Select(field => reader.Integer(field, 0, most, "an index") - 1);
                int[] list = [.. indices.Where(index => index >= 0).Order()];
                if (list.Length > 0)
                    return list;
            }

            return null;
        }

        int[] Ones(int weight, int most, string name)
        {
            int[] list = weight == 0 ? [] : NextList(most) ?? throw reader.EndedBefore($"the list of {name}");
            return list.Length == weight && list.Distinct().Count() == weight
                ? list
                : throw input.Error($"{name} has weight {weight}, so it must list that many different indices.");
        }

        Weights(2, Math.Max(rows, columns), "greatest weights");
        int[] columnWeights = Weights(columns, rows, "column weights");
        int[] rowWeights = Weights(rows, columns, "row weights");
        var matrix = SparseBinaryMatrix.FromColumns(
            rows, columnWeights.Select((weight, column) => Ones(weight, rows, $"column {column + 1}")));
        var transpose = matrix.Transpose();
        for (int row = 0; row < rows; row++)
        {
            if (!transpose.Column(row).SequenceEqual(Ones(rowWeights[row], columns, $"row {row + 1}")))
                throw input.Error($"row {row + 1} disagrees with the lists of the columns.");
        }

        return NextList(int.MaxValue) is null
            ? matrix
            : throw input.Error($"there is more after the last of the {rows} rows.");
    }
}
