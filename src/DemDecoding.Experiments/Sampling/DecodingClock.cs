using System.Diagnostics;
using System.Runtime;

namespace DemDecoding.Experiments.Sampling;

/// <summary>
/// Times work on one thread, without the pauses in which .NET compiles it. Those would fall on whichever decoder
/// first takes a path that several share.
/// </summary>
internal readonly record struct DecodingClock(TimeSpan Compiling, long Started)
{
    public double Seconds => Math.Max(0,
        (double)(Stopwatch.GetTimestamp() - Started) / Stopwatch.Frequency - (Compiled() - Compiling).TotalSeconds);

    public static DecodingClock Start() => new(Compiled(), Stopwatch.GetTimestamp());

    private static TimeSpan Compiled() => JitInfo.GetCompilationTime(currentThread: true);
}
