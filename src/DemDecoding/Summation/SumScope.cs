using System.Runtime.CompilerServices;
using DemDecoding.Graphs;
using DemDecoding.Models;

namespace DemDecoding.Summation;

/// <summary>What bears on the classes of a sum, besides its columns.</summary>
/// <param name="undetectable">The errors that change the class and nothing else.</param>
/// <param name="openEnd">The columns that reach this check stay as they are.</param>
internal readonly ref struct SumScope(ReadOnlySpan<UndetectableError> undetectable, int openEnd = int.MaxValue)
{
    public ReadOnlySpan<UndetectableError> Undetectable { get; } = undetectable;

    /// <summary>Whether a sum may toggle a column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Allows(int column, Solution known) => known.Weights[column] < Weight.Impossible
        && (openEnd == int.MaxValue || known.Graph.Checks.Column(column)[^1] < openEnd);

    public bool Allows(ReadOnlySpan<int> cycle, Solution known)
    {
        bool all = true;
        foreach (int column in cycle)
            all &= Allows(column, known);
        return all;
    }
}
