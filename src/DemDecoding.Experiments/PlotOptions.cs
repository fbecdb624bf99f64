namespace DemDecoding.Experiments;

/// <summary>What a figure shows.</summary>
public sealed record PlotOptions
{
    /// <summary>Whether logical error rates, and so thresholds, are per round instead of per shot.</summary>
    public bool PerRound { get; init; }

    /// <summary>Whether to draw the scaling collapse of the threshold fit instead of the curves themselves.</summary>
    public bool Collapse { get; init; }

    /// <summary>Whether each decoder gets a panel of its own, instead of all sharing one.</summary>
    public bool Panels { get; init; }

    /// <summary>Text above the figure, if any.</summary>
    public string? Title { get; init; }

    /// <summary>Told of what is odd but no reason to stop, such as rows that had to be left out.</summary>
    public Action<string> Warn { get; init; } = Console.Error.WriteLine;

    internal string RateName => PerRound ? "Logical error rate per round" : "Logical error rate per shot";
}
