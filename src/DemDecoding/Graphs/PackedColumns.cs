using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using DemDecoding.Models;

namespace DemDecoding.Graphs;

/// <summary>
/// A check matrix as records of four checks, padded with a check past the last. Most columns fit in one record, so
/// reading a column has no loop to mispredict. Immutable, and shared between threads.
/// </summary>
/// <remarks>Unchecked: a record is a vector. A spare follows the last, so any column can be read as two.</remarks>
internal sealed unsafe class PackedColumns
{
    /// <summary>Each column's records, counted from its first check, and without its own number.</summary>
    private readonly Stencils<Quad> stencils;
    private readonly int mostRecords;

    /// <param name="checks">The check matrix.</param>
    /// <param name="signatures">The <see cref="LogicalSignatures"/> of its columns.</param>
    public PackedColumns(SparseBinaryMatrix checks, ulong[] signatures)
    {
        var builder = new StencilBuilder<Quad>(checks.ColumnCount);
        for (int column = 0; column < checks.ColumnCount; column++)
        {
            var ends = checks.Column(column);
            int count = Math.Max((ends.Length + 3) / 4, 1);
            (mostRecords, HasHyperedges) = (Math.Max(mostRecords, count), HasHyperedges | ends.Length > 2);
            for (int at = 0; at < 4 * count; at += 4)
            {
                builder.Add(new Quad(
                    Offset(ends, at), Offset(ends, at + 1), Offset(ends, at + 2), Offset(ends, at + 3),
                    Column: 0, Following: count - 1 - at / 4, signatures[column]));
            }

            builder.Close(origin: ends.IsEmpty ? 0 : ends[0]);
        }

        (CheckCount, stencils) = (checks.RowCount, new(builder));
    }

    /// <summary>The number of checks, which is also the check that pads.</summary>
    public int CheckCount { get; }

    /// <summary>If not, the last two checks of every record only pad, and a loop may skip them.</summary>
    public bool HasHyperedges { get; }

    /// <summary>Writes out some columns' records together.</summary>
    [MethodImpl(Kernel.Options)]
    public Span<Quad> Gather(ReadOnlySpan<int> columns, ref Quad[] scratch)
    {
        var (table, isWide) = (stencils, mostRecords > 1);
        var padding = Vector256.Create(Vector128.Create(CheckCount), Vector128.Create(int.MaxValue));
        Scratch.Reserve(ref scratch, Room(columns));
        fixed (Quad* all = stencils.Items, first = scratch)
        {
            var target = (Vector256<int>*)first;
            foreach (int column in columns)
            {
                var (origin, start) = table[column];
                var shift = Vector256.Create(Vector128.Create(origin), Vector128.CreateScalar(column));
                var source = (Vector256<int>*)(all + (uint)start);
                *target++ = Vector256.Min(*source + shift, padding);
                if (!isWide)
                    continue;

                // One record and two are about as common, so writing two spares a branch that nothing could predict.
                nint more = 0, following = ((Quad*)source)->Following;
                do
                    target[more] = Vector256.Min(source[more + 1] + shift, padding);
                while (++more < following);
                target += following;
            }

            return scratch.AsSpan(0, (int)((Quad*)target - first));
        }
    }

    private static int Offset(ReadOnlySpan<int> ends, int at) =>
        at < ends.Length ? ends[at] - ends[0] : Placement.Beyond;

    /// <summary>Enough records for some columns. Where a few are very long, it pays to count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Room(ReadOnlySpan<int> columns)
    {
        if (mostRecords <= 4)
            return checked(columns.Length * mostRecords);
        int room = 1;
        foreach (int column in columns)
            room += stencils.Items[stencils[column].Start].Following + 1;
        return room;
    }
}

/// <summary>Four checks of a column, and how many more of its records follow.</summary>
internal readonly record struct Quad(int A, int B, int C, int D, int Column, int Following, ulong Signature)
{
    public bool IsLast => Following == 0;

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
