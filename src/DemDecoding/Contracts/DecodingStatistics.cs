namespace DemDecoding;

/// <summary>Counts of what the decoder did with a number of shots. The default value is that of no shots.</summary>
public record struct DecodingStatistics
{
    /// <summary>The shots decoded.</summary>
    public long Shots { get; internal set; }

    /// <summary>The shots on which belief propagation did not converge.</summary>
    public long PostProcessed { get; internal set; }

    /// <summary>The post-processed shots in which a violated check touched only reliable variables.</summary>
    public long Stage1Failures { get; internal set; }

    /// <summary>The other post-processed shots whose reduced system had no solution.</summary>
    public long Stage2Failures { get; internal set; }

    /// <summary>
    /// The shots that no set of mechanisms explains; see <see cref="DecoderOptions.AllowUnexplained"/>.
    /// </summary>
    public long Unexplained { get; internal set; }

    /// <summary>
    /// The shots that used up their budget of work, as a storm of events does. Each has a valid correction, which may
    /// be far from the likeliest, and a gap of 0.
    /// </summary>
    public long OverBudget { get; internal set; }

    /// <summary>The mean number of variables left by the reduction, over post-processed shots.</summary>
    public readonly double MeanUnreliable => Mean(UnreliableSum, PostProcessed);

    /// <summary>The mean number of free columns after elimination, over post-processed shots.</summary>
    public readonly double MeanFree => Mean(FreeSum, PostProcessed);

    /// <summary>The mean number of iterations, over the shots that were not post-processed.</summary>
    public readonly double MeanIterationsConverged => Mean(ConvergedIterationSum, Shots + LaterWindows - PostProcessed);

    /// <summary>The windows decoded after each shot's first. The counts of the stages are counts of windows.</summary>
    internal long LaterWindows { get; set; }

    internal long UnreliableSum { get; set; }

    internal long FreeSum { get; set; }

    internal long ConvergedIterationSum { get; set; }

    /// <summary>The statistics of both sets of shots together.</summary>
    public static DecodingStatistics operator +(DecodingStatistics left, DecodingStatistics right) => new()
    {
        Shots = left.Shots + right.Shots,
        PostProcessed = left.PostProcessed + right.PostProcessed,
        Stage1Failures = left.Stage1Failures + right.Stage1Failures,
        Stage2Failures = left.Stage2Failures + right.Stage2Failures,
        Unexplained = left.Unexplained + right.Unexplained,
        OverBudget = left.OverBudget + right.OverBudget,
        LaterWindows = left.LaterWindows + right.LaterWindows,
        UnreliableSum = left.UnreliableSum + right.UnreliableSum,
        FreeSum = left.FreeSum + right.FreeSum,
        ConvergedIterationSum = left.ConvergedIterationSum + right.ConvergedIterationSum,
    };

    private static double Mean(long sum, long count) => count == 0 ? 0 : (double)sum / count;
}
