using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace DemDecoding.Experiments.Sampling;

/// <summary>
/// The endless sequence of shots that a seed stands for. Each block is always drawn whole, from a seed of its own, so
/// the shot at an index depends neither on threads, nor on interruptions, nor on how many shots were asked for.
/// </summary>
internal sealed class ShotSequence
{
    public const int BlockSize = 1024;

    private readonly IShotSource source;
    private readonly ulong origin;

    /// <summary>Other sources, seeds and shares give independent sequences.</summary>
    public ShotSequence(IShotSource source, ulong seed, int share = 1)
    {
        this.source = source;
        byte[] digest = SHA256.HashData(Encoding.UTF8.GetBytes($"{seed} {share} {source.Definition}"));
        origin = BinaryPrimitives.ReadUInt64LittleEndian(digest);
    }

    public static ulong FreshSeed() => BitConverter.ToUInt64(RandomNumberGenerator.GetBytes(sizeof(ulong)));

    /// <summary>The size of a block's detection events.</summary>
    public int EventBytes => checked(BlockSize * ShotBatch.BytesFor(source.DetectorCount));

    /// <summary>Draws a block, with its detection events in a given array or in a new one.</summary>
    public ShotBlock Block(long index, byte[]? room = null)
    {
        var detectionEvents =
            new ShotBatch((room ?? new byte[EventBytes]).AsMemory(0, EventBytes), BlockSize, source.DetectorCount);
        detectionEvents.Bytes.Span.Clear();
        var observables = new ShotBatch(BlockSize, source.ObservableCount);
        source.Sample(Hash.Of(origin + (ulong)index), detectionEvents, observables);
        return new ShotBlock(index * BlockSize, detectionEvents, observables);
    }

    /// <summary>The first shots of the sequence.</summary>
    public IEnumerable<ShotBlock> Take(long shots)
    {
        for (long index = 0; index * BlockSize < shots; index++)
            yield return Block(index).Between(0, shots);
    }
}
