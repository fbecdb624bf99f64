namespace DemDecoding.Search;

/// <summary>
/// The weight by which <see cref="OrderedSearch"/> ranks candidates. It holds one candidate, at first the order-0
/// solution of a <see cref="Tableau"/>. Cycles are named by their index among the free columns.
/// </summary>
internal interface IWeighing
{
    /// <summary>Adds a cycle to the candidate, or takes it out again.</summary>
    void Flip(int cycle);

    /// <summary>How the weight would change with each of some cycles that are not in the candidate.</summary>
    void Changes(ReadOnlySpan<int> cycles, Span<int> changes);

    /// <summary>
    /// Bounds what cycles not in the candidate can save: no set of them lowers the weight by more than the sum of its
    /// members' savings, nor by more than the value returned.
    /// </summary>
    long Savings(ReadOnlySpan<int> cycles, Span<int> savings);
}
