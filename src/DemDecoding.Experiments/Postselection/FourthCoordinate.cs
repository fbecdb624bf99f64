namespace DemDecoding.Experiments.Postselection;

/// <summary>By sinter's convention, a detector whose fourth coordinate is not zero is post-selected.</summary>
internal static class FourthCoordinate
{
    /// <summary>As in Stim, a detector's first declaration is the one that counts.</summary>
    public static int[] Marked(DetectorErrorModel model)
    {
        Dictionary<int, double> coordinates = [];
        model.Rolled.Coordinates.ForEach(axis: 3, (detector, value) => coordinates.TryAdd(detector, value));
        return [.. coordinates.Where(entry => entry.Value != 0).Select(entry => entry.Key)];
    }
}
