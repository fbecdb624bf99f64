using System.IO.Compression;

namespace DemDecoding.Tests;

/// <summary>Shots to bytes and back, in memory.</summary>
internal static class ShotFiles
{
    public static ShotBatch Random(int count, int bits, double density, int seed = 0)
    {
        var random = new Random(seed);
        var shots = new ShotBatch(count, bits);
        for (int index = 0; index < count * bits; index++)
            shots[index / bits, index % bits] = random.NextDouble() < density;
        return shots;
    }

    public static byte[] Write(ShotBatch shots, ShotFormat format, int observables = 0, int batchSize = int.MaxValue)
    {
        using var stream = new MemoryStream();
        using var writer = new ShotWriter(stream, format, shots.BitsPerShot - observables, observables);
        for (long start = 0; start < shots.ShotCount; start += batchSize)
            writer.Write(shots.Slice((int)start, Math.Min(batchSize, shots.ShotCount - (int)start)));
        writer.Complete();
        return stream.ToArray();
    }

    /// <summary>Reads as from a slow pipe.</summary>
    public static ShotBatch Read(byte[] bytes, ShotFormat format, int detectors, int observables = 0)
    {
        using var reader = new ShotReader(new Trickle(bytes), format, detectors, observables, "in");
        return reader.ReadToEnd();
    }

    public static byte[] Gzip(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    /// <summary>A stream that cannot seek and gives a few bytes at a time.</summary>
    internal sealed class Trickle(byte[] bytes) : MemoryStream(bytes)
    {
        public override bool CanSeek => false;

        public override int Read(byte[] buffer, int offset, int count) =>
            base.Read(buffer, offset, Math.Min(count, 1 + (int)(Position % 13)));
    }
}
