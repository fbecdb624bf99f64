using DemDecoding.Models;

namespace DemDecoding.Contracts;

/// <summary>One way to turn syndromes into corrections, with its scratch memory. It belongs to one thread.</summary>
internal interface IPipeline
{
    /// <summary>Calls <see cref="IShotBlock.Report"/> once for each shot of the block, in any order.</summary>
    void Decode(IShotBlock block);
}

/// <summary>The shots that a pipeline decodes in one call, and the place for its answers.</summary>
internal interface IShotBlock
{
    /// <summary>The most shots in a block.</summary>
    const int Capacity = 512;

    int Count { get; }

    /// <summary>
    /// Pipelines count into this, except shots and unexplained shots, which <see cref="Report"/> counts.
    /// </summary>
    ref DecodingStatistics Statistics { get; }

    /// <summary>Long searches poll this.</summary>
    CancellationToken Cancellation { get; }

    /// <summary>Whether the caller reads the gaps. Finding them takes more time, and changes no correction.</summary>
    bool WantsGaps { get; }

    /// <summary>
    /// Whether the reported columns must give the whole syndrome. If not, those that decide the observables will do.
    /// </summary>
    bool WantsCorrections { get; }

    /// <summary>Whether any shot may have weights of its own.</summary>
    bool HasPriors { get; }

    /// <summary>The columns whose weight in a shot is not the problem's, each at most once.</summary>
    ReadOnlySpan<ColumnWeight> Reweighed(int shot);

    /// <summary>The undetectable errors, with their priors in a shot.</summary>
    ReadOnlySpan<UndetectableError> Undetectable(int shot);

    /// <summary>Empty, or the place for a shot's gap in nats for each observable. It starts infinite.</summary>
    Span<double> ObservableGaps(int shot);

    /// <summary>Empty, or the place for the log-odds against each column in a shot, in nats.</summary>
    Span<double> Posteriors(int shot);

    /// <summary>The violated checks of a shot in increasing order, after the problem's fixed offset.</summary>
    ReadOnlySpan<int> Syndrome(int shot);

    /// <summary>Records the columns chosen for a shot, and the log-odds of their class against all others.</summary>
    void Report(int shot, ReadOnlySpan<int> columns, DecodingStage stage, double gap = double.PositiveInfinity);
}

/// <summary>A column's weight in one shot, in nats: never negative, and infinite if it cannot have happened.</summary>
internal readonly record struct ColumnWeight(int Column, float Weight);
