using System.Globalization;
using DemDecoding.Files;

namespace DemDecoding.Codes.Files;

/// <summary>
/// Reads a matrix with a row on each line: <c>0110</c>, or numbers apart, as <c>np.savetxt</c>, a spreadsheet or
/// Python's <c>print</c> writes them.
/// </summary>
internal static class RowsFile
{
    public const string Separators = ",;\"'[]";

    public static bool IsBit(string field) => Number(field) is 0 or 1;

    public static bool BeginsRow(string[] fields) => fields is [var first, ..] && Number(first) is not null;

    /// <summary>Reads on from the first row, whose fields are given.</summary>
    public static SparseBinaryMatrix Read(TextInput input, FieldReader reader, string[] first)
    {
        List<int[]> rows = [];
        (int Width, long Line) shape = (Entries(first).Length, input.LineNumber);
        for (string[]? fields = first; fields is not null; fields = reader.NextLine())
        {
            string[] entries = Entries(fields);
            if (Array.FindIndex(entries, entry => !IsBit(entry)) is >= 0 and int wrong)
                throw input.Error($"entry {wrong + 1} is '{entries[wrong]}', but {MatrixFile.OnlyBits}");
            if (entries.Length != shape.Width)
            {
                throw input.Error(
                    $"this row has {entries.Length} entries, but the one on line {shape.Line} has {shape.Width}.");
            }

            if (entries.Length > StabilizerCode.MaxQubits || rows.Count == StabilizerCode.MaxChecks)
                throw input.Error($"the matrix is too large. {StabilizerCode.Limits}");
            rows.Add([.. Enumerable.Range(0, entries.Length).Where(column => Number(entries[column]) == 1)]);
        }

        return SparseBinaryMatrix.FromColumns(shape.Width, rows).Transpose();
    }

    /// <summary>Digits that stand together are an entry each.</summary>
    private static string[] Entries(string[] fields) => [.. fields.SelectMany(field =>
        field.All(digit => digit is '0' or '1') ? field.Select(char.ToString) : [field])];

    private static double? Number(string field) =>
        double.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;
}
