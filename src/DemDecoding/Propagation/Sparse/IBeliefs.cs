using DemDecoding.Graphs;

namespace DemDecoding.Propagation;

/// <summary>BP2 on one shot's events, in one of the two graphs of a problem.</summary>
internal interface IShotPropagation
{
    /// <summary>Runs BP2 and then RSR, which adds to a list the columns whose belief is below the cut.</summary>
    IBeliefs Run(in Region region, in Variation variation, Shortlist unreliable, CancellationToken cancellation);
}

/// <summary>What a run of BP believes, as <see cref="Weight"/>s. It lasts until the next run.</summary>
internal interface IBeliefs
{
    SparsePropagation OfComponents { get; }

    /// <summary>The belief in a column of the graph.</summary>
    int Of(int column);
}

/// <summary>Where BP runs.</summary>
internal readonly ref struct Region(
    ReadOnlySpan<int> events, ReadOnlySpan<int> border = default, ReadOnlySpan<int> suspects = default)
{
    /// <summary>The violated checks.</summary>
    public ReadOnlySpan<int> Events { get; } = events;

    /// <summary>Checks that never become active, so that BP stays on their near side.</summary>
    public ReadOnlySpan<int> Border { get; } = border;

    /// <summary>Components whose checks are active from the start.</summary>
    public ReadOnlySpan<int> Suspects { get; } = suspects;

    /// <summary>What this run takes off some priors, on BP's scale.</summary>
    public Changes Lighter { get; init; }

    /// <summary>If it is known, the run reaches no column from here on.</summary>
    public int? ColumnEnd { get; init; }
}

/// <summary>How one run of BP differs from another on the same events.</summary>
/// <param name="Sweeps">The most that it makes.</param>
/// <param name="Cut">The belief from which a column is reliable.</param>
/// <param name="Active">The belief below which a component makes its checks active.</param>
/// <param name="Unsatisfied">It stops after a sweep that finds no more than this many checks unsatisfied.</param>
internal readonly record struct Variation(int Sweeps, int Cut, int Active, int Unsatisfied = -1)
{
    /// <summary>The belief below which a component reweighs its partners in the other graph.</summary>
    public int Reweighting { get; init; }

    /// <summary>The most by which each active check moves the prior of each of its columns.</summary>
    public int Noise { get; init; }

    /// <summary>Which fixed pattern of noise that is.</summary>
    public int Seed { get; init; }

    /// <summary>A further factor on the messages that enter a belief.</summary>
    public float MessageScale { get; init; } = 1;
}
