namespace DemDecoding.Experiments.Postselection;

/// <summary>Keeps from the decoders every shot in which a post-selected detector fired.</summary>
internal sealed class DetectorFilter
{
    private readonly (int Offset, byte Bits)[] watched;

    public DetectorFilter(IEnumerable<int> detectors, int detectorCount)
    {
        var mask = new ShotBatch(1, detectorCount);
        foreach (int detector in detectors)
            mask[0, detector] = true;
        watched = [.. mask.Bytes.ToArray().Index().Where(entry => entry.Item != 0)];
    }

    /// <summary>The shots that pass, and the place of each among those given.</summary>
    public (ShotBatch Events, int[] Places) Keep(ShotBatch events)
    {
        var all = Enumerable.Range(0, events.ShotCount);
        if (watched.Length == 0)
            return (events, [.. all]);

        int[] places = [.. all.Where(shot => Passes(events[shot]))];
        var kept = new ShotBatch(places.Length, events.BitsPerShot);
        for (int shot = 0; shot < places.Length; shot++)
            events[places[shot]].CopyTo(kept[shot]);
        return (kept, places);
    }

    private bool Passes(ReadOnlySpan<byte> shot)
    {
        foreach (var (offset, bits) in watched)
        {
            if ((shot[offset] & bits) != 0)
                return false;
        }

        return true;
    }
}
