using System.Runtime.CompilerServices;
using DemDecoding.Decoding;

namespace DemDecoding.Sectors;

/// <summary>The weights of the shot at hand: the problem's, but for the columns that the shot reweighs.</summary>
/// <remarks>Unchecked: a reweighed column is one of the problem's, and has one or two parts.</remarks>
internal sealed unsafe class ShotWeights
{
    /// <summary>Odds are summed in fixed point, with this for 1, so that a change is undone exactly.</summary>
    private const float One = 1L << 40;

    /// <summary>A sum below this has too few digits, and the likeliest column stands for all.</summary>
    private const long LeastSum = 1 << 8;

    private readonly SplitProblem split;
    private readonly int[] usual;
    private readonly long[] sums;
    private readonly IntList changedColumns = new(), weights = new();
    private readonly Marks changed;
    private int impossibleCount;

    /// <param name="split">The problem.</param>
    /// <param name="usual">The weight of each of its columns.</param>
    public ShotWeights(SplitProblem split, int[] usual)
    {
        (this.split, this.usual) = (split, usual);
        (Columns, Odds) = (new int[usual.Length], new float[usual.Length]);
        int count = split.Parts.ColumnCount;
        (Parts, sums, changed) = (new int[count], new long[count], new Marks(count));
        for (int column = 0; column < usual.Length; column++)
            Set([column], [usual[column]]);
        for (int part = 0; part < count; part++)
            Merge([part]);
    }

    /// <summary>At least 1.</summary>
    public int[] Columns { get; }

    public float[] Odds { get; }

    /// <summary>The weight of each part, whose odds are the sum of its columns'.</summary>
    public int[] Parts { get; }

    /// <summary>The parts whose weight the last <see cref="Load"/> may have changed.</summary>
    public IntList ChangedParts { get; } = new();

    /// <summary>The parts that this shot makes likely beforehand. What their checks say asleep is untrue.</summary>
    public IntList Suspects { get; } = new();

    /// <summary>Whether some column cannot have happened.</summary>
    public bool AnyImpossible => impossibleCount > 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsPossible(int column) => !AnyImpossible || Columns[column] < Weight.Impossible;

    /// <remarks>The native operations spare tests for NaN, which no weight is.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Of(double nats) =>
        double.ConvertToIntegerNative<int>(double.ClampNative(nats * Weight.Nat + 0.5, 1, Weight.Impossible));

    /// <param name="reweighed">The shot's own weights.</param>
    /// <param name="suspect">The weight below which one of them makes its parts suspects.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ReadOnlySpan<ColumnWeight> reweighed, int suspect)
    {
        Suspects.Clear();
        if (reweighed.IsEmpty && changedColumns.Count == 0)
        {
            ChangedParts.Clear();
            return;
        }

        if (!NamesTheSame(reweighed))
            Rename(reweighed);
        weights.Clear();
        var room = weights.Extend(reweighed.Length);
        for (int index = 0; index < room.Length; index++)
        {
            if ((room[index] = Of(reweighed[index].Weight)) < suspect)
                Suspects.Add(split.PartsOf.Column(reweighed[index].Column));
        }

        Set(changedColumns.Span, room);
        Merge(ChangedParts.Span);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Fixed(float odds) => float.ConvertToIntegerNative<long>(odds * One);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool NamesTheSame(ReadOnlySpan<ColumnWeight> reweighed)
    {
        var before = changedColumns.Span;
        int difference = before.Length ^ reweighed.Length;
        for (int index = 0; index < before.Length && difference == 0; index++)
            difference = before[index] ^ reweighed[index].Column;
        return difference == 0;
    }

    /// <summary>
    /// Gives the last shot's columns their usual weights, and lists this shot's and the parts of both.
    /// </summary>
    private void Rename(ReadOnlySpan<ColumnWeight> reweighed)
    {
        changed.Clear();
        ChangedParts.Clear();
        weights.Clear();
        foreach (int column in changedColumns)
            weights.Add(usual[ListParts(column)]);
        Set(changedColumns.Span, weights.Span);
        changedColumns.Clear();
        foreach (var (column, _) in reweighed)
            changedColumns.Add(ListParts(column));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ListParts(int column)
    {
        foreach (int part in split.PartsOf.Column(column))
        {
            if (changed.Add(part))
                ChangedParts.Add(part);
        }

        return column;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Set(ReadOnlySpan<int> columns, ReadOnlySpan<int> values)
    {
        int impossible = impossibleCount;
        fixed (int* weight = Columns, starts = split.PartsOf.ColumnStarts, parts = split.PartsOf.RowIndices)
        fixed (float* odds = Odds)
        fixed (long* sum = sums)
        {
            for (int index = 0; index < columns.Length; index++)
            {
                nint column = columns[index];
                impossible += (int)((uint)values[index] / Weight.Impossible - (uint)weight[column] / Weight.Impossible);
                long before = Fixed(odds[column]);
                long change = Fixed(odds[column] = Weight.ToOdds(weight[column] = values[index])) - before;
                for (nint at = starts[column]; at < starts[column + 1]; at++)
                    sum[parts[at]] += change;
            }
        }

        impossibleCount = impossible;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Merge(ReadOnlySpan<int> parts)
    {
        var (merged, sum, starts) = (Parts, sums, split.ColumnsOf.ColumnStarts);
        foreach (int part in parts)
        {
            merged[part] = sum[part] >= LeastSum && starts[part + 1] - starts[part] > 1
                ? Math.Max(Weight.OfOdds(sum[part] * (1 / One)), 1)
                : Lightest(part);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Lightest(int part)
    {
        int least = Weight.Impossible;
        foreach (int column in split.ColumnsOf.Column(part))
            least = Math.Min(least, Columns[column]);
        return least;
    }
}
