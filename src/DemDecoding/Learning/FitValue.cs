namespace DemDecoding;

/// <summary>One detector's rate, or two detectors' correlation: in the shots, and by each model.</summary>
public sealed class FitValue
{
    internal FitValue(int[] detectors, List<double>[] coordinates, double observed, double before, double after)
    {
        (Detectors, Observed, Before, After) = (detectors, observed, before, after);
        Coordinates = Array.ConvertAll(detectors, detector => coordinates[detector]);
    }

    /// <summary>The detector, or the two.</summary>
    public IReadOnlyList<int> Detectors { get; }

    /// <summary>The coordinates of each, which are empty if the model gives none.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Coordinates { get; }

    /// <summary>The value in the shots.</summary>
    public double Observed { get; }

    /// <summary>The value that the given model expects.</summary>
    public double Before { get; }

    /// <summary>The value that the learned model expects.</summary>
    public double After { get; }
}
