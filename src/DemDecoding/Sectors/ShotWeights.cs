using System.Runtime.CompilerServices;
using DemDecoding.Contracts;

namespace DemDecoding.Sectors;

/// <summary>The weights of the shot at hand: the problem's, but for the columns that the shot reweighs.</summary>
/// <remarks>Unchecked: a reweighed column is one of the problem's, and has one or two components.</remarks>
internal sealed unsafe class ShotWeights
{
    /// <summary>Odds are summed in fixed point, with this for 1, so that a change is undone exactly.</summary>
    private const float One = 1L << 40;

    /// <summary>A sum below this has too few digits, and the likeliest column stands for all.</summary>
    private const long LeastSum = 1 << 8;

    private readonly Decomposition decomposition;
    private readonly int[] usual;
    private readonly long[] sums;
    private readonly IntList changedColumns = new(), changedComponents = new(), weights = new();
    private readonly Marks changed;
    private int impossibleCount;

    /// <param name="decomposition">The problem.</param>
    /// <param name="usual">The weight of each of its columns.</param>
    public ShotWeights(Decomposition decomposition, int[] usual)
    {
        (this.decomposition, this.usual) = (decomposition, usual);
        (Columns, Odds) = (new int[usual.Length], new float[usual.Length]);
        int count = decomposition.Components.ColumnCount;
        (Components, sums, changed) = (new int[count], new long[count], new Marks(count));
        for (int column = 0; column < usual.Length; column++)
            Set([column], [usual[column]]);
        for (int component = 0; component < count; component++)
            Merge([component]);
    }

    /// <summary>At least 1.</summary>
    public int[] Columns { get; }

    public float[] Odds { get; }

    /// <summary>The weight of each component, whose odds are the sum of its columns'.</summary>
    public int[] Components { get; }

    /// <summary>
    /// The components that this shot makes likely beforehand. What their checks say while idle is untrue.
    /// </summary>
    public IntList Suspects { get; } = new();

    /// <summary>Whether some column cannot have happened.</summary>
    public bool AnyImpossible => impossibleCount > 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsPossible(int column) => !AnyImpossible || Columns[column] < Weight.Impossible;

    /// <remarks>The native operations spare tests for NaN, which no weight is.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Of(double nats) =>
        double.ConvertToIntegerNative<int>(double.ClampNative(nats * Weight.Nat + 0.5, 1, Weight.Impossible));

    /// <summary>Moves to a shot, and returns the components whose weight that may have changed.</summary>
    /// <param name="reweighed">The shot's own weights.</param>
    /// <param name="suspect">The weight below which one of them makes its components suspects.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<int> Load(ReadOnlySpan<ColumnWeight> reweighed, int suspect)
    {
        Suspects.Clear();
        if (reweighed.IsEmpty && changedColumns.Count == 0)
            return [];

        if (!NamesTheSame(reweighed))
            Rename(reweighed);
        weights.Clear();
        var room = weights.Extend(reweighed.Length);
        for (int index = 0; index < room.Length; index++)
        {
            if ((room[index] = Of(reweighed[index].Weight)) < suspect)
                Suspects.Add(decomposition.ComponentsOf.Column(reweighed[index].Column));
        }

        Set(changedColumns.Span, room);
        Merge(changedComponents.Span);
        return changedComponents.Span;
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
    /// Gives the last shot's columns their usual weights, and lists this shot's and the components of both.
    /// </summary>
    private void Rename(ReadOnlySpan<ColumnWeight> reweighed)
    {
        changed.Clear();
        changedComponents.Clear();
        weights.Clear();
        foreach (int column in changedColumns)
            weights.Add(usual[ListComponents(column)]);
        Set(changedColumns.Span, weights.Span);
        changedColumns.Clear();
        foreach (var (column, _) in reweighed)
            changedColumns.Add(ListComponents(column));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ListComponents(int column)
    {
        foreach (int component in decomposition.ComponentsOf.Column(column))
        {
            if (changed.Add(component))
                changedComponents.Add(component);
        }

        return column;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Set(ReadOnlySpan<int> columns, ReadOnlySpan<int> values)
    {
        int impossible = impossibleCount;
        var componentsOf = decomposition.ComponentsOf;
        fixed (int* weight = Columns, starts = componentsOf.ColumnStarts, components = componentsOf.RowIndices)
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
                    sum[components[at]] += change;
            }
        }

        impossibleCount = impossible;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Merge(ReadOnlySpan<int> components)
    {
        var (merged, sum, starts) = (Components, sums, decomposition.ColumnsOf.ColumnStarts);
        foreach (int component in components)
        {
            merged[component] = sum[component] >= LeastSum && starts[component + 1] - starts[component] > 1
                ? Math.Max(Weight.OfOdds(sum[component] * (1 / One)), 1)
                : Lightest(component);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Lightest(int component)
    {
        int least = Weight.Impossible;
        foreach (int column in decomposition.ColumnsOf.Column(component))
            least = Math.Min(least, Columns[column]);
        return least;
    }
}
