namespace DemDecoding.Distances;

/// <summary>What a search found out about the fewest errors that flip an observable and no detector.</summary>
/// <param name="Errors">The lightest such set that it found, as sorted columns. Empty if there is none at all.</param>
/// <param name="Proven">No set is lighter than this.</param>
internal sealed record DistanceBound(int[] Errors, int Proven)
{
    public int Distance => Errors.Length;

    public int LowerBound => Math.Min(Proven, Distance);

    public bool IsExact => Distance == LowerBound;

    public override string ToString() => Errors is [] ? "infinite (there is no undetectable logical error)"
        : IsExact ? $"{Distance} (exact)"
        : $"at most {Distance} (an upper bound; at least {LowerBound})";
}
