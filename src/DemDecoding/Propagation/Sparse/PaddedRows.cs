using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static DemDecoding.Propagation.CheckRule;

namespace DemDecoding.Propagation;

/// <summary>
/// The edges of some checks, a row for each, end to end. A row is a positive whole number of vectors, padded with the
/// eight columns past the last.
/// </summary>
internal sealed class PaddedRows
{
    public int[] Starts = [0], Columns = [];

    public ReadOnlySpan<int> this[int row] => Columns.AsSpan(Starts[row], Starts[row + 1] - Starts[row]);

    public static int Padded(int length) => Math.Max(length, 1) + Lanes - 1 & -Lanes;

    /// <summary>
    /// Becomes the rows of a matrix, given the checks of its columns end to end, and where each column starts among
    /// them and the last ends. Each of those checks gets the place of its edge.
    /// </summary>
    [MethodImpl(Kernel.Options)]
    public void LayOut(int checkCount, ReadOnlySpan<int> starts, ReadOnlySpan<int> checks, Span<int> places)
    {
        Scratch.Reserve(ref Starts, checkCount + 1);
        var rows = Starts.AsSpan(0, checkCount + 1);
        rows.Clear();
        for (int at = 0; at < checks.Length; at++)
            places[at] = rows[checks[at] + 1]++;
        for (int check = 1; check <= checkCount; check++)
            rows[check] = rows[check - 1] + Padded(rows[check]);

        Scratch.Reserve(ref Columns, rows[^1]);
        foreach (int end in rows[1..])
            (Vector256.Create(starts.Length - 1) + Vector256<int>.Indices).CopyTo(Columns, end - Lanes);
        for (int column = 0, at = 0; at < checks.Length; column++)
        {
            for (int end = starts[column + 1]; at < end; at++)
                Columns[places[at] += rows[checks[at]]] = column;
        }
    }
}
