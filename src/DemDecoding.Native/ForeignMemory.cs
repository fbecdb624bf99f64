using System.Buffers;

namespace DemDecoding.Native;

/// <summary>The caller's array as <see cref="Memory{T}"/>, without a copy.</summary>
internal sealed unsafe class ForeignMemory<T>(T* start, int length) : MemoryManager<T>
    where T : unmanaged
{
    public override Span<T> GetSpan() => new(start, length);

    public override MemoryHandle Pin(int elementIndex = 0) => new(start + elementIndex);

    public override void Unpin()
    {
    }

    protected override void Dispose(bool disposing)
    {
    }
}
