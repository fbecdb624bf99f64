namespace DemDecoding.Shots;

/// <summary>Shots whose true observables follow their detection events.</summary>
internal static class AppendedObservables
{
    /// <summary>Missing this many expected ones has a chance of about e^-40.</summary>
    private const int Convincing = 40;

    /// <summary>Fills two batches of equal length from the first shots of a third.</summary>
    public static void Split(ShotBatch stored, ShotBatch events, ShotBatch observables)
    {
        int whole = events.BitsPerShot >> 3, shift = events.BitsPerShot & 7;
        for (int shot = 0; shot < events.ShotCount; shot++)
        {
            Span<byte> both = stored[shot], fired = events[shot], flipped = observables[shot];
            both[..fired.Length].CopyTo(fired);
            if (shift > 0)
                fired[whole] &= (byte)((1 << shift) - 1);
            for (int index = 0; index < flipped.Length; index++)
            {
                int low = whole + index, high = low + 1 < both.Length ? both[low + 1] : 0;
                flipped[index] = (byte)((both[low] | high << 8) >> shift);
            }
        }
    }

    /// <summary>
    /// Whether <c>b8</c> data that was read as detection events alone really has observables appended. Its size need
    /// not tell. But its padding is zero at the longer stride, in places where detection events would often be ones.
    /// </summary>
    public static bool SeemPresent(ShotBatch events, int observableCount)
    {
        var longer = new ShotLayout(events.BitsPerShot, observableCount);
        int width = events.BytesPerShot, stride = longer.Bytes, mask = longer.PaddingMask;
        if (stride == width || width == 0 || mask == 0)
            return false;

        var bytes = events.Bytes.Span;
        for (int last = stride - 1; last < bytes.Length; last += stride)
        {
            if ((bytes[last] & mask) != 0)
                return false;
        }

        var ones = new int[width];
        for (int index = 0; index < bytes.Length; index++)
            ones[index % width] += (bytes[index] & mask) != 0 ? 1 : 0;
        long expected = 0;
        for (int last = stride - 1; last < bytes.Length; last += stride)
            expected += ones[last % width];
        return expected > (long)Convincing * events.ShotCount;
    }
}
