using DemDecoding.Contracts;
using DemDecoding.Models;
using DemDecoding.Propagation;
using DemDecoding.Reduction;
using DemDecoding.Search;

namespace DemDecoding.Presets;

/// <summary>
/// The method as Kung, Kuo and Lai published it: BP with memory, then RSR, then ADOSD by Hamming weight.
/// </summary>
internal sealed class PaperPipeline(DecodingProblem problem, DecoderOptions options, int vectorBits) : IPipeline
{
    /// <summary>The highest order of the search on the whole problem, when the reduction fails.</summary>
    private const int BackupOrder = 2;

    private readonly IPropagation propagation = SumProductPropagation.Create(problem, options, vectorBits);
    private readonly ReliableSubset reduction = new(problem.Checks, LogicalSignatures.Of(problem.Observables));
    private readonly OrderedSearch search = new();

    public void Decode(IShotBlock block)
    {
        propagation.Start(block);
        while (propagation.Next() is { } beliefs)
        {
            if (beliefs.Converged)
            {
                block.Statistics.ConvergedIterationSum += beliefs.Iterations;
                var stage = beliefs.Iterations == 0 ? DecodingStage.Local : DecodingStage.Propagation;
                block.Report(beliefs.Shot, beliefs.HardDecision, stage);
            }
            else
            {
                block.Statistics.PostProcessed++;
                var (order, stage) = Reduce(block.Syndrome(beliefs.Shot), beliefs, ref block.Statistics);
                var flips = search.BestCandidate(reduction.Tableau, beliefs.FlipWeights, order, block.Cancellation);
                block.Report(beliefs.Shot, beliefs.Flip(flips), stage);
            }
        }
    }

    /// <summary>Leaves a system in the reduction's tableau, and says how deeply to search it.</summary>
    private (int Order, DecodingStage Stage) Reduce(
        ReadOnlySpan<int> syndrome, Beliefs beliefs, ref DecodingStatistics statistics)
    {
        if (reduction.Reduce(syndrome, beliefs, ref statistics))
            return reduction.Tableau.IsDegenerate ? (0, DecodingStage.Degeneracy) : (Order(), DecodingStage.Search);
        return reduction.KeepAll(syndrome, beliefs)
            ? (Math.Min(BackupOrder, Order()), DecodingStage.Search)
            : (0, DecodingStage.Unexplained);
    }

    private int Order()
    {
        long? budget = options.Budget
            ?? (options.Order is null ? OrderedSearch.SecondOrderBudget(reduction.WholeFreeCount) : null);
        int affordable = budget is { } limit
            ? OrderedSearch.OrderWithin(limit, reduction.Tableau.FreeCount)
            : int.MaxValue;
        return Math.Min(affordable, options.Order ?? int.MaxValue);
    }
}
