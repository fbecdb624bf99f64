namespace DemDecoding.Experiments.Postselection;

/// <summary>By sinter's convention, a detector whose fourth coordinate is not zero is post-selected.</summary>
internal static class FourthCoordinate
{
    public static List<int> Marked(DetectorErrorModel model)
    {
        List<int> marked = [];
        model.Rolled.Coordinates.ForEach(axis: 3, model.DetectorCount, (detector, value) =>
        {
            if (value != 0)
                marked.Add(detector);
        });
        return marked;
    }
}
