using System.Runtime.Intrinsics;

namespace DemDecoding.Propagation;

/// <summary>Chooses among the three widths for which every kernel is compiled.</summary>
internal static class VectorWidth
{
    /// <summary>The widest vectors, in bits, that this processor runs well.</summary>
    public static int Best => Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;
}
