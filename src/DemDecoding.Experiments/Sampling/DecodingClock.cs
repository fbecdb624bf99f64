using System.Diagnostics;
using System.Runtime;

namespace DemDecoding.Experiments.Sampling;

/// <summary>
/// Times work on one thread, without the pauses in which .NET compiles it. Those would fall on whichever decoder
/// first takes a path that several share.
/// </summary>
internal readonly record struct DecodingClock(TimeSpan Paused, long Started)
{
    [ThreadStatic]
    private static TimeSpan excused;

    public double Seconds => Math.Max(0,
        (double)(Stopwatch.GetTimestamp() - Started) / Stopwatch.Frequency - (Pauses() - Paused).TotalSeconds);

    public static DecodingClock Start() => new(Pauses(), Stopwatch.GetTimestamp());

    /// <summary>Leaves out time that this thread has spent, but not on decoding.</summary>
    public static void Excuse(double seconds) => excused += TimeSpan.FromSeconds(seconds);

    private static TimeSpan Pauses() => excused + JitInfo.GetCompilationTime(currentThread: true);
}
