namespace DemDecoding.Windows;

/// <summary>The windows in which a model's shots are decoded. A whole shot is one window, with no rounds.</summary>
internal sealed record WindowPlan(Window[] Windows, RoundTable? Rounds)
{
    /// <summary>Whether each detector's position is its index.</summary>
    public bool InOrder => Rounds?.InOrder ?? true;

    public static WindowPlan Whole(Section section) => new([new Window(section, 0, 0, null)], null);
}

/// <summary>The place of a <see cref="Windows.Section"/> in a model.</summary>
/// <param name="Section">What is decoded there. Equal windows share one.</param>
/// <param name="Start">The position of its first detector.</param>
/// <param name="Origin">What to add to <paramref name="Errors"/>.</param>
/// <param name="Errors">The model's number for each of the section's errors, increasing; null if the same.</param>
internal readonly record struct Window(Section Section, int Start, int Origin, int[]? Errors)
{
    /// <summary>The model's number for one of the section's errors.</summary>
    public int NumberOf(int error) => Errors is null ? error : Origin + Errors[error];

    /// <summary>The section's error that has this number in the model, or a negative number if there is none.</summary>
    public int Find(int number) => Errors is null ? number : Array.BinarySearch(Errors, number - Origin);
}
