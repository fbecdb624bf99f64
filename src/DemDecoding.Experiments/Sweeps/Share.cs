namespace DemDecoding.Experiments.Sweeps;

/// <summary>One of several independent parts of a sweep, which has its own seeds and its own file.</summary>
/// <param name="Number">Which part this is, counting from 1.</param>
/// <param name="Count">How many there are.</param>
internal readonly record struct Share(int Number, int Count)
{
    public static Share Whole { get; } = new(1, 1);

    /// <summary>This part of a number of shots. The parts add up to it exactly.</summary>
    public long OfShots(long total) => total / Count + (Number <= total % Count ? 1 : 0);

    /// <summary>This part of a number of errors, rounded up so that no part is left with none to find.</summary>
    public long OfErrors(long total) => (total - 1) / Count + 1;
}
