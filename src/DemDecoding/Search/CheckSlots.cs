using System.Runtime.CompilerServices;

namespace DemDecoding.Search;

/// <summary>Numbers the checks of a reduced system in the order in which it touches them.</summary>
/// <remarks>
/// Columns are stored in groups of four checks, padded with a check whose slot is -1. Most have one
/// group, so loops over them have no branch to mispredict.
/// </remarks>
internal sealed class CheckSlots
{
    private readonly int mostQuads;
    private readonly int[] starts;
    private readonly Quad[] quads;
    private readonly int[] firstTouch;
    private readonly int[] checkIn;
    private Quad[] gathered = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CheckSlots(SparseBinaryMatrix checks)
    {
        int padding = checks.RowCount;
        starts = new int[checks.ColumnCount + 1];
        for (int column = 0; column < checks.ColumnCount; column++)
            starts[column + 1] = starts[column] + Math.Max((checks.Column(column).Length + 3) / 4, 1);
        quads = new Quad[starts[^1]];
        for (int column = 0; column < checks.ColumnCount; column++)
        {
            var ends = checks.Column(column);
            mostQuads = Math.Max(mostQuads, starts[column + 1] - starts[column]);
            for (int quad = starts[column], at = 0; quad < starts[column + 1]; quad++, at += 4)
                quads[quad] = new(Or(ends, at), Or(ends, at + 1), Or(ends, at + 2), Or(ends, at + 3), quad + 1 == starts[column + 1]);
        }

        checkIn = new int[padding + 1];
        firstTouch = new int[padding + 1];
        Slots = new int[padding + 1];
        Slots[padding] = -1;

        int Or(ReadOnlySpan<int> ends, int at) => at < ends.Length ? ends[at] : padding;
    }

    public int Count { get; private set; }

    /// <summary>The slot of each check that is touched.</summary>
    public int[] Slots { get; }

    public int CheckIn(int slot) => checkIn[slot];

    /// <summary>Gives out the slots, and returns the columns' checks, one column after another.</summary>
    /// <remarks>No pass reads what it writes, so none waits on memory.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Quad> Assign(ReadOnlySpan<int> columns, ReadOnlySpan<int> syndrome)
    {
        Scratch.Reserve(ref gathered, (int)Math.Min((long)columns.Length * mostQuads, quads.Length));
        Quad[] target = gathered, source = quads;
        int length = 0;
        foreach (int column in columns)
        {
            int quad = mostQuads == 1 ? column : starts[column];
            while (!(target[length++] = source[quad++]).IsLast)
                continue;
        }

        int[] first = firstTouch, checks = checkIn;
        foreach (int check in syndrome)
            first[check] = length;
        for (int at = length - 1; at >= 0; at--)
        {
            ref readonly var quad = ref target[at];
            first[quad.A] = first[quad.B] = first[quad.C] = first[quad.D] = at;
        }

        first[^1] = -1;
        int count = 0;
        for (int at = 0; at < length; at++)
        {
            ref readonly var quad = ref target[at];
            count += first[checks[count] = quad.A] == at ? 1 : 0;
            count += first[checks[count] = quad.B] == at ? 1 : 0;
            count += first[checks[count] = quad.C] == at ? 1 : 0;
            count += first[checks[count] = quad.D] == at ? 1 : 0;
        }

        foreach (int check in syndrome)
            count += first[checks[count] = check] == length ? 1 : 0;
        for (int slot = 0; slot < count; slot++)
            Slots[checks[slot]] = slot;
        Count = count;
        return target.AsSpan(0, length);
    }

    /// <summary>Four checks of a column, and whether they are its last.</summary>
    internal readonly record struct Quad(int A, int B, int C, int D, bool IsLast);
}
