using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DemDecoding.Propagation;

/// <summary>Zeroed vectors that start on a cache line, so that no load or store straddles two.</summary>
/// <remarks>
/// Unchecked. The array is pinned, so <see cref="Start"/> is valid for as long as this buffer is reachable.
/// </remarks>
internal sealed unsafe class AlignedBuffer<T>(int length)
    where T : unmanaged
{
    private const int CacheLine = 64;

    private readonly T[] storage = GC.AllocateArray<T>(length + CacheLine / sizeof(T) + 1, pinned: true);

    public T* Start => (T*)(Address + CacheLine - 1 & ~(nuint)(CacheLine - 1));

    private nuint Address => (nuint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(storage));
}
