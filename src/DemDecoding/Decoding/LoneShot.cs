namespace DemDecoding.Decoding;

/// <summary>A thread's loan of the memory to decode shots one at a time, with nothing allocated.</summary>
internal ref struct LoneShot
{
    private readonly BatchDecoder owner;
    private readonly BlockDecoder decoder;
    private readonly Batch shot;
    private bool failed;

    public LoneShot(BatchDecoder owner, DetectorErrorModel model, DecoderOptions options)
    {
        (this.owner, decoder) = (owner, owner.Rent());
        shot = decoder.Lone ??= Batch.OfOne(model, options);
    }

    /// <summary>The place for the packed detection events.</summary>
    public readonly Span<byte> Events => shot.Events.Bytes.Span;

    /// <summary>The packed prediction, which lasts until the next call.</summary>
    public ReadOnlySpan<byte> Decode(CancellationToken cancellation)
    {
        failed = true;
        var outcome = decoder.Decode(shot, 0, 1, cancellation);
        failed = false;
        shot.RequireExplained(outcome.FirstUnexplained);
        return shot.Predictions.Bytes.Span;
    }

    public readonly void Dispose()
    {
        if (!failed)
            owner.Return(decoder);
    }
}
