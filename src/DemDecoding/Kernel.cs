using System.Runtime.CompilerServices;

namespace DemDecoding;

/// <summary>How an inner loop is compiled. Unoptimized vector code is very slow, so it should never run.</summary>
internal static class Kernel
{
#if PRECOMPILED
    /// <summary>Aggressive optimization would keep a kernel from being precompiled, and delay the start.</summary>
    public const MethodImplOptions Options = MethodImplOptions.NoInlining;
#else
    /// <summary>A kernel is optimized before it first runs, and not only once it is hot.</summary>
    public const MethodImplOptions Options = MethodImplOptions.AggressiveOptimization;
#endif
}
