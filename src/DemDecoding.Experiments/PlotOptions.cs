namespace DemDecoding.Experiments;

/// <summary>What a figure shows.</summary>
public sealed record PlotOptions
{
    /// <summary>What logical error rates, and so thresholds, are per.</summary>
    public RateUnit Unit { get; init; } = new();

    /// <summary>Short for <see cref="RateUnit.PerRound"/> of the <see cref="Unit"/>.</summary>
    public bool PerRound { get => Unit.PerRound; init => Unit = Unit with { PerRound = value }; }

    /// <summary>The key of the metadata on the horizontal axis, or <c>decoder</c>. Null stands for <c>p</c>.</summary>
    public string? X { get; init; }

    /// <summary>
    /// The key whose values each get a curve: by default <c>d</c>, or <c>p</c> if that is on the axis.
    /// </summary>
    public string? Group { get; init; }

    /// <summary>Whether to draw the scaling collapse of the threshold fit instead of the curves themselves.</summary>
    public bool Collapse { get; init; }

    /// <summary>If given, rates are drawn against the distance, with their fits carried on to this rate.</summary>
    public double? FitTarget
    {
        get;
        init => field = Arguments.Checked(value, value is null or (> 0 and < 1), "FitTarget", "between 0 and 1");
    }

    /// <summary>Whether each decoder gets a panel of its own, instead of all sharing one.</summary>
    public bool Panels { get; init; }

    /// <summary>Text above the figure, if any.</summary>
    public string? Title { get; init; }

    /// <summary>The label and limits of the horizontal axis.</summary>
    public AxisOptions XAxis { get; init; } = new();

    /// <summary>The label and limits of the vertical axis.</summary>
    public AxisOptions YAxis { get; init; } = new();

    /// <summary>The width of the whole figure, in inches. Text stays at 7.5 to 11 points.</summary>
    public double? Width { get; init => field = Inches(value, "Width"); }

    /// <summary>Its height in inches, with the title and the key.</summary>
    public double? Height { get; init => field = Inches(value, "Height"); }

    /// <summary>Told of what is odd but no reason to stop, such as rows that had to be left out.</summary>
    public Action<string> Warn { get; init; } = Console.Error.WriteLine;

    internal string RateName => $"Logical error rate {Unit.Name}";

    private static double? Inches(double? value, string name) =>
        Arguments.Checked(value, value is null or (>= 1 and <= 30), name, "from 1 to 30 inches");
}
