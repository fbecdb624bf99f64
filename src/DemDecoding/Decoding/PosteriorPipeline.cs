using DemDecoding.Propagation;

namespace DemDecoding.Decoding;

/// <summary>
/// Adds posteriors to a pipeline whose own beliefs are tempered and partial. When they are asked for, plain BP runs on
/// the whole problem.
/// </summary>
internal sealed class PosteriorPipeline(IPipeline decoder, Lazy<IPropagation> plain) : IPipeline
{
    public void Decode(IShotBlock block)
    {
        if (block.Count > 0 && !block.Posteriors(0).IsEmpty)
        {
            plain.Value.Start(block);
            while (plain.Value.Next() is not null)
                continue;
        }

        decoder.Decode(block);
    }
}
