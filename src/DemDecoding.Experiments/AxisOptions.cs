namespace DemDecoding.Experiments;

/// <summary>One axis of a figure. Whatever is null is chosen to suit the data.</summary>
public sealed record AxisOptions
{
    /// <summary>The text beside it.</summary>
    public string? Label { get; init; }

    /// <summary>The value at its start.</summary>
    public double? Min { get; init; }

    /// <summary>The value at its end.</summary>
    public double? Max { get; init; }

    /// <summary>Whether it is logarithmic.</summary>
    public bool? Logarithmic { get; init; }
}
