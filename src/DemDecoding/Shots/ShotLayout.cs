namespace DemDecoding.Shots;

/// <summary>What the bits of a stored shot are: its detectors, and then its observables.</summary>
internal sealed class ShotLayout
{
    /// <summary>The shots that <c>ptb64</c> stores together.</summary>
    public const int GroupSize = 64;

    public ShotLayout(int detectorCount, int observableCount)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(detectorCount);
        ArgumentOutOfRangeException.ThrowIfNegative(observableCount);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(observableCount, int.MaxValue - detectorCount);
        (Detectors, Observables) = (detectorCount, observableCount);
    }

    public int Detectors { get; }

    public int Observables { get; }

    public int Bits => Detectors + Observables;

    public int Bytes => ShotBatch.BytesFor(Bits);

    /// <summary>The bits of a packed shot's last byte that stand for nothing.</summary>
    public byte PaddingMask => (byte)(Bits % 8 == 0 ? 0 : 0xFF << Bits % 8);

    public void Require(ShotBatch shots)
    {
        ArgumentNullException.ThrowIfNull(shots);
        if (shots.BitsPerShot != Bits)
            throw new ArgumentException($"Expected shots of {Bits} bits, not {shots.BitsPerShot}.", nameof(shots));
    }
}
