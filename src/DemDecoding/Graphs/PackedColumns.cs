using System.Runtime.CompilerServices;
using DemDecoding.Models;

namespace DemDecoding.Graphs;

/// <summary>
/// A check matrix as records of four checks, padded with a check past the last. Most columns fit in one record, so
/// reading a column touches one cache line and has no loop to mispredict. Immutable, and shared between threads.
/// </summary>
internal sealed class PackedColumns
{
    /// <summary>With a spare at the end, so that any column can be read as two records.</summary>
    private readonly Quad[] quads;

    /// <summary>Where each column starts, or null if every column is one record.</summary>
    private readonly int[]? starts;

    /// <param name="checks">The check matrix.</param>
    /// <param name="signatures">The <see cref="LogicalSignatures"/> of its columns.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PackedColumns(SparseBinaryMatrix checks, ulong[] signatures)
    {
        CheckCount = checks.RowCount;
        starts = new int[checks.ColumnCount + 1];
        for (int column = 0; column < checks.ColumnCount; column++)
            starts[column + 1] = starts[column] + Math.Max((checks.Column(column).Length + 3) / 4, 1);

        quads = new Quad[starts[^1] + 1];
        for (int column = 0; column < checks.ColumnCount; column++)
        {
            var ends = checks.Column(column);
            HasHyperedges |= ends.Length > 2;
            for (int quad = starts[column], at = 0; quad < starts[column + 1]; quad++, at += 4)
            {
                quads[quad] = new Quad(
                    Check(ends, at), Check(ends, at + 1), Check(ends, at + 2), Check(ends, at + 3),
                    signatures[column], column, IsLast: quad + 1 == starts[column + 1]);
            }
        }

        starts = starts[^1] > checks.ColumnCount ? starts : null;
    }

    /// <summary>The number of checks, which is also the check that pads.</summary>
    public int CheckCount { get; }

    /// <summary>If not, the last two checks of every record only pad, and a loop may skip them.</summary>
    public bool HasHyperedges { get; }

    public Quad First(int column) => quads[starts?[column] ?? column];

    /// <summary>Copies some columns' records together. Doing nothing else lets the cache misses overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Span<Quad> Gather(ReadOnlySpan<int> columns, ref Quad[] scratch)
    {
        Scratch.Reserve(ref scratch, columns.Length);
        Quad[] target = scratch, source = quads;
        int length = 0;
        if (starts is not { } first)
        {
            foreach (int column in columns)
                target[length++] = source[column];
            return target.AsSpan(0, length);
        }

        foreach (int column in columns)
        {
            int quad = first[column], count = first[column + 1] - quad;
            if (length + count >= target.Length)
            {
                Scratch.Reserve(ref scratch, length + count + 1);
                target = scratch;
            }

            // One record and two are about as common, so copying two spares a branch that nothing could predict.
            target[length] = source[quad];
            target[length + 1] = source[quad + 1];
            for (int more = 2; more < count; more++)
                target[length + more] = source[quad + more];
            length += count;
        }

        return target.AsSpan(0, length);
    }

    private int Check(ReadOnlySpan<int> ends, int at) => at < ends.Length ? ends[at] : CheckCount;
}

/// <summary>Four checks of a column, and whether they are its last.</summary>
internal readonly record struct Quad(int A, int B, int C, int D, ulong Signature, int Column, bool IsLast)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AppendColumns(ReadOnlySpan<Quad> quads, IntList columns)
    {
        foreach (ref readonly var quad in quads)
        {
            if (quad.IsLast)
                columns.Add(quad.Column);
        }
    }
}
