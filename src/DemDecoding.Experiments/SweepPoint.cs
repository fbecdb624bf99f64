using System.Text.Json.Nodes;

namespace DemDecoding.Experiments;

/// <summary>One noisy experiment, and the decoders that get its shots.</summary>
public sealed class SweepPoint
{
    /// <summary>Joins a source of shots with decoders for them.</summary>
    /// <param name="source">Draws the shots.</param>
    /// <param name="metadata">
    /// Describes the point in the statistics. Thresholds and plots need the numbers <c>d</c> (the distance) and
    /// <c>p</c> (the physical error rate); rates per round need <c>r</c>, and <c>k</c> for several observables.
    /// </param>
    /// <param name="decoders">Decoders with distinct names.</param>
    public SweepPoint(IShotSource source, JsonObject metadata, IEnumerable<IBatchDecoder> decoders)
    {
        ArgumentNullException.ThrowIfNull(source);
        ArgumentNullException.ThrowIfNull(metadata);
        Source = source;
        Metadata = (JsonObject)metadata.DeepClone();
        Decoders = [.. decoders];
        if (Decoders.DistinctBy(decoder => decoder.Name).Count() != Decoders.Count)
            throw new ArgumentException("The decoders of a point need distinct names.", nameof(decoders));
    }

    internal IShotSource Source { get; }

    internal JsonObject Metadata { get; }

    internal IReadOnlyList<IBatchDecoder> Decoders { get; }
}
