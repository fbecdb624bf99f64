using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DemDecoding.Propagation;

/// <summary>An array of vectors, aligned so that none straddles two cache lines.</summary>
internal readonly struct FloatLanesArray<T>
    where T : unmanaged, IFloatLanes<T>
{
    private const int CacheLine = 64;

    private readonly float[] floats;
    private readonly int start, length;

    public FloatLanesArray(int length)
    {
        this.length = checked(length * T.Count);
        floats = GC.AllocateArray<float>(this.length + CacheLine / sizeof(float), pinned: true);
        start = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(floats, 0) & (CacheLine - 1)) / sizeof(float);
    }

    public Span<T> Span
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.Cast<float, T>(floats.AsSpan(start, length));
    }

    public ref float this[int index, int lane]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref floats[start + index * T.Count + lane];
    }
}
