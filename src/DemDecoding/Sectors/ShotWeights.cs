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

    /// <param name="decomposition">The problem.</param>
    /// <param name="usual">The weight of each of its columns.</param>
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
    /// <param name="reweighed">The shot's own weights, for the problem's columns.</param>
    /// <param name="suspect">The weight below which one of them makes its components suspects.</param>
    public ReadOnlySpan<int> Load(ReadOnlySpan<ColumnWeight> reweighed, int suspect)
    {
        changed.Clear();
        Suspects.Clear();
        foreach (int column in named)
            Set(column, usual[column]);
        named.Clear();
        foreach (var (original, nats) in reweighed)
        {
            int column = decomposition.Numbers[original];
            named.Add(column);
            Set(column, Of(nats));
            if (Columns[column] < suspect)
                Suspects.Add(decomposition.ComponentsOf.Column(column));
        }

        foreach (int component in changed.Span)
            Components[component] = Merged(component);
        return changed.Span;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Set(int column, int weight)
    {
        impossibleCount += weight / Weight.Impossible - Columns[column] / Weight.Impossible;
        (Columns[column], Odds[column]) = (weight, Weight.ToOdds(weight));
        foreach (int component in decomposition.ComponentsOf.Column(column))
            changed.Add(component);
    }

    /// <summary>The odds add up. Where they are too small for a float, the likeliest column stands for all.</summary>
    private int Merged(int component)
    {
        var (odds, least) = (Odds[component], Columns[component]);
        foreach (var (column, _, _) in decomposition.Hyperedges.Of(component))
            (odds, least) = (odds + Odds[column], Math.Min(least, Columns[column]));
        return odds > Math.Max(Odds[component], 1e-10f) ? Math.Max(Weight.OfOdds(odds), 1) : least;
    }
}
