using System.Runtime.CompilerServices;

namespace DemDecoding;

/// <summary>An immutable matrix over GF(2), stored as the sorted row indices of each column.</summary>
public sealed class SparseBinaryMatrix
{
    /// <summary>Takes ownership of compressed sparse columns whose rows are in range and strictly increasing.</summary>
    internal SparseBinaryMatrix(int rowCount, int[] columnStarts, int[] rowIndices)
    {
        RowCount = rowCount;
        ColumnStarts = columnStarts;
        RowIndices = rowIndices;
    }

    /// <summary>The number of rows.</summary>
    public int RowCount { get; }

    /// <summary>The number of columns.</summary>
    public int ColumnCount => ColumnStarts.Length - 1;

    /// <summary>The number of ones.</summary>
    public int NonzeroCount => RowIndices.Length;

    /// <summary>Where each column begins in <see cref="RowIndices"/>, and then where the last one ends.</summary>
    internal int[] ColumnStarts { get; }

    internal int[] RowIndices { get; }

    /// <summary>Builds a matrix from the rows of each column, in any order. A row given twice cancels.</summary>
    public static SparseBinaryMatrix FromColumns(int rowCount, IEnumerable<IEnumerable<int>> columns)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rowCount);
        ArgumentNullException.ThrowIfNull(columns);
        List<int> starts = [0], rows = [];
        foreach (var column in columns)
        {
            foreach (int row in column.Order())
            {
                if ((uint)row >= (uint)rowCount)
                {
                    throw new ArgumentException(
                        $"Column {starts.Count - 1} has row {row}, but there are {rowCount} rows.", nameof(columns));
                }

                if (rows.Count > starts[^1] && rows[^1] == row)
                    rows.RemoveAt(rows.Count - 1);
                else
                    rows.Add(row);
            }

            starts.Add(rows.Count);
        }

        return new SparseBinaryMatrix(rowCount, [.. starts], [.. rows]);
    }

    /// <summary>The rows in which a column has a one, in increasing order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Column(int column)
    {
        int start = ColumnStarts[column];
        return RowIndices.AsSpan(start, ColumnStarts[column + 1] - start);
    }

    /// <summary>Flips a column's rows in bits that are packed low bit first.</summary>
    internal void XorColumnInto(int column, Span<byte> bits)
    {
        foreach (int row in Column(column))
            bits[row >> 3] ^= (byte)(1 << (row & 7));
    }

    /// <summary>The matrix made of some of this one's columns.</summary>
    internal SparseBinaryMatrix SelectColumns(ReadOnlySpan<int> columns)
    {
        var starts = new int[columns.Length + 1];
        for (int index = 0; index < columns.Length; index++)
            starts[index + 1] = starts[index] + Column(columns[index]).Length;

        var rows = new int[starts[^1]];
        for (int index = 0; index < columns.Length; index++)
            Column(columns[index]).CopyTo(rows.AsSpan(starts[index]));
        return new SparseBinaryMatrix(RowCount, starts, rows);
    }

    /// <summary>The matrix whose columns are this one's rows.</summary>
    internal SparseBinaryMatrix Transpose()
    {
        var starts = new int[RowCount + 1];
        foreach (int row in RowIndices)
            starts[row + 1]++;
        for (int row = 0; row < RowCount; row++)
            starts[row + 1] += starts[row];

        var next = starts[..^1];
        var columns = new int[NonzeroCount];
        for (int column = 0; column < ColumnCount; column++)
        {
            foreach (int row in Column(column))
                columns[next[row]++] = column;
        }

        return new SparseBinaryMatrix(ColumnCount, starts, columns);
    }
}
