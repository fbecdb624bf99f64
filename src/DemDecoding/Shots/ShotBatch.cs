namespace DemDecoding;

/// <summary>
/// Bits for a number of shots, packed as in Stim's <c>b8</c> format: each shot takes a whole number of bytes, low
/// bit first. Indexing and slicing give views of the same memory.
/// </summary>
public sealed class ShotBatch
{
    /// <summary>Makes a batch of zeros.</summary>
    public ShotBatch(int shotCount, int bitsPerShot)
        : this(new byte[ByteCount(shotCount, bitsPerShot)], shotCount, bitsPerShot)
    {
    }

    /// <summary>Wraps packed shots without copying them.</summary>
    public ShotBatch(Memory<byte> bytes, int shotCount, int bitsPerShot)
    {
        int expected = ByteCount(shotCount, bitsPerShot);
        if (bytes.Length != expected)
        {
            throw new ArgumentException(
                $"{shotCount} shots of {bitsPerShot} bits take {expected} bytes, not {bytes.Length}.", nameof(bytes));
        }

        Bytes = bytes;
        ShotCount = shotCount;
        BitsPerShot = bitsPerShot;
        BytesPerShot = BytesFor(bitsPerShot);
    }

    /// <summary>The number of shots.</summary>
    public int ShotCount { get; }

    /// <summary>The number of detectors or observables in a shot.</summary>
    public int BitsPerShot { get; }

    /// <summary><see cref="BitsPerShot"/> divided by 8, rounded up.</summary>
    public int BytesPerShot { get; }

    /// <summary>All shots, one after another.</summary>
    public Memory<byte> Bytes { get; }

    /// <summary>The packed bits of one shot.</summary>
    public Span<byte> this[int shot]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)shot, (uint)ShotCount, nameof(shot));
            return Bytes.Span.Slice(shot * BytesPerShot, BytesPerShot);
        }
    }

    /// <summary>One bit of one shot.</summary>
    public bool this[int shot, int bit]
    {
        get => (this[shot][ByteOf(bit)] >> (bit & 7) & 1) != 0;
        set
        {
            ref byte target = ref this[shot][ByteOf(bit)];
            target = (byte)(value ? target | 1 << (bit & 7) : target & ~(1 << (bit & 7)));
        }
    }

    /// <summary>A view of <paramref name="count"/> shots from <paramref name="start"/>.</summary>
    public ShotBatch Slice(int start, int count)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)start, (uint)ShotCount, nameof(start));
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)count, (uint)(ShotCount - start), nameof(count));
        return new ShotBatch(Bytes.Slice(start * BytesPerShot, count * BytesPerShot), count, BitsPerShot);
    }

    /// <summary>
    /// Counts the shots in which this batch and another of the same shape differ: a decoder's mistakes.
    /// </summary>
    public int CountDifferentShots(ShotBatch other)
    {
        ArgumentNullException.ThrowIfNull(other);
        if (other.ShotCount != ShotCount || other.BitsPerShot != BitsPerShot)
        {
            throw new ArgumentException(
                $"Expected {ShotCount} shots of {BitsPerShot} bits, not {other.ShotCount} of {other.BitsPerShot}.",
                nameof(other));
        }

        int different = 0;
        for (int shot = 0; shot < ShotCount; shot++)
            different += this[shot].SequenceEqual(other[shot]) ? 0 : 1;
        return different;
    }

    /// <summary>The packed bits of some shots, one after another.</summary>
    internal Span<byte> Rows(int start, int count) => Bytes.Span.Slice(start * BytesPerShot, count * BytesPerShot);

    internal static int BytesFor(int bits) => (int)((bits + 7L) / 8);

    private static int ByteCount(int shotCount, int bitsPerShot)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(shotCount);
        ArgumentOutOfRangeException.ThrowIfNegative(bitsPerShot);
        long bytes = (long)shotCount * BytesFor(bitsPerShot);
        return bytes <= Array.MaxLength
            ? (int)bytes
            : throw new ArgumentOutOfRangeException(nameof(shotCount), "A batch holds at most 2 GB; use several.");
    }

    private int ByteOf(int bit)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)bit, (uint)BitsPerShot, nameof(bit));
        return bit >> 3;
    }
}
