using System.Numerics;
using DemDecoding.Codes.Search;
using DemDecoding.Models;
using DemDecoding.Propagation;
using DemDecoding.Reduction;
using DemDecoding.Search;

namespace DemDecoding.Codes.Decoding;

/// <summary>What follows when MBP4 does not converge: OSD4-w, or ADOSD4.</summary>
internal sealed class Osd4(StabilizerCode code, PauliNoise noise, CodeDecoderOptions options)
{
    private readonly ReliableSubset reduction = new(code.SyndromeMatrix, LogicalSignatures.Of(code.LogicalMatrix));
    private readonly OrderedSearch search = new();
    private readonly PauliWeighing weighing = PauliWeighing.For(code, noise, options);
    private readonly long budget =
        options.Budget ?? OrderedSearch.SecondOrderBudget(code.QubitCount + code.LogicalQubitCount);

    /// <summary>The bits to flip in the hard decision. The next call overwrites them.</summary>
    public ReadOnlySpan<int> Repair(
        ReadOnlySpan<int> syndrome,
        Beliefs beliefs,
        ref DecodingStatistics statistics,
        out DecodingStage stage,
        CancellationToken cancellation)
    {
        var tableau = reduction.Tableau;
        int order;
        if (options.Reduces && reduction.Reduce(syndrome, beliefs, ref statistics))
        {
            (order, stage) = IsDegenerate(tableau)
                ? (0, DecodingStage.Degeneracy)
                : (OrderedSearch.OrderWithin(budget, tableau.FreeCount), DecodingStage.Search);
        }
        else
        {
            (order, stage) = reduction.KeepAll(syndrome, beliefs)
                ? (options.WholeOrder.GetValueOrDefault(), DecodingStage.Search)
                : (0, DecodingStage.Unexplained);
        }

        if (order > 0)
            weighing.Load(tableau, beliefs.HardDecision);
        return search.BestCandidate(tableau, weighing, order, cancellation);
    }

    /// <summary>
    /// Where the distance is known, the paper's test: a cycle of fewer than d - 1 pivots is too light to be a logical
    /// operator. Otherwise the exact one, by logical syndromes.
    /// </summary>
    private bool IsDegenerate(Tableau tableau)
    {
        if (code.Distance is not { } distance)
            return tableau.IsDegenerate;
        for (int free = 0; free < tableau.FreeCount; free++)
        {
            int pivots = 0;
            foreach (ulong word in tableau.Cycle(free))
                pivots += BitOperations.PopCount(word);
            if (pivots >= distance - 1)
                return false;
        }

        return true;
    }
}
