using System.Runtime.CompilerServices;
using DemDecoding.Contracts;
using DemDecoding.Graphs;

namespace DemDecoding.Sectors;

/// <summary>The weights of the shot at hand: the problem's, but for the columns that the shot reweighs.</summary>
internal sealed class ShotWeights
{
    private readonly Decomposition decomposition;
    private readonly int[] usual;
    private readonly IntList named = new();
    private readonly DistinctList changed;
    private int impossibleCount;

    public ShotWeights(Decomposition decomposition, int[] usual)
    {
        int count = decomposition.Components.ColumnCount;
        (this.decomposition, this.usual, changed) = (decomposition, usual, new DistinctList(count));
        (Columns, Odds, Components) = ([.. usual], Array.ConvertAll(usual, Weight.ToOdds), new int[count]);
        impossibleCount = usual.Count(Weight.Impossible);
        for (int component = 0; component < count; component++)
            Components[component] = Merged(component);
    }

    /// <summary>At least 1.</summary>
    public int[] Columns { get; }

    public float[] Odds { get; }

    /// <summary>The weight of each component together with its hyperedges, as its own graph sees it.</summary>
    public int[] Components { get; }

    /// <summary>The components that this shot makes likely beforehand, whose idle checks would mislead.</summary>
    public IntList Suspects { get; } = new();

    /// <summary>Whether some column cannot have happened.</summary>
    public bool AnyImpossible => impossibleCount > 0;

    public bool IsPossible(int column) => !AnyImpossible || Columns[column] < Weight.Impossible;

    /// <remarks>The native operations spare tests for NaN, which no weight is.</remarks>
    public static int Of(double nats) =>
        double.ConvertToIntegerNative<int>(double.ClampNative(nats * Weight.Nat + 0.5, 1, Weight.Impossible));

    /// <summary>Moves to a shot, and returns the components whose weight that may have changed.</summary>
    /// <remarks>A column that the shot makes lighter than the suspect weight makes its components suspects.</remarks>
    [MethodImpl(Kernel.Options)]
    public ReadOnlySpan<int> Load(ReadOnlySpan<ColumnWeight> reweighed, int suspect)
    {
        bool namesTheSame = reweighed.Length == named.Count && named.Count > 0;
        for (int at = 0; namesTheSame && at < reweighed.Length; at++)
            namesTheSame = named[at] == decomposition.Numbers[reweighed[at].Column];
        if (!namesTheSame)
            Rename(reweighed);

        Suspects.Clear();
        for (int at = 0; at < reweighed.Length; at++)
        {
            if (Set(named[at], Of(reweighed[at].Weight)) < suspect)
                Suspects.Add(decomposition.ComponentsOf.Column(named[at]));
        }

        foreach (int component in changed.Span)
            Components[component] = Merged(component);
        return changed.Span;
    }

    /// <summary>Gives the last shot's columns their usual weights, and lists the components of both shots.</summary>
    private void Rename(ReadOnlySpan<ColumnWeight> reweighed)
    {
        changed.Clear();
        foreach (int column in named)
            Set(Listed(column), usual[column]);
        named.Clear();
        foreach (var (original, _) in reweighed)
            named.Add(Listed(decomposition.Numbers[original]));
    }

    private int Listed(int column)
    {
        changed.Add(decomposition.ComponentsOf.Column(column));
        return column;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Set(int column, int weight)
    {
        impossibleCount += (int)((uint)weight / Weight.Impossible - (uint)Columns[column] / Weight.Impossible);
        Odds[column] = Weight.ToOdds(weight);
        return Columns[column] = weight;
    }

    /// <summary>The odds add up. Where they are too small for a float, the likeliest column stands for all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Merged(int component)
    {
        var (odds, least) = (Odds[component], Columns[component]);
        foreach (var (column, _, _) in decomposition.Hyperedges.Of(component))
            odds += Odds[column];
        if (odds > float.MaxNative(Odds[component], 1e-10f))
            return Math.Max(Weight.OfOdds(odds), 1);
        foreach (var (column, _, _) in decomposition.Hyperedges.Of(component))
            least = Math.Min(least, Columns[column]);
        return least;
    }
}
