using DemDecoding.Experiments.Statistics;

namespace DemDecoding.Experiments;

/// <summary>A <see cref="Decoder"/> as one of the decoders of an experiment.</summary>
public sealed class ModelDecoder : IBatchDecoder
{
    private readonly Lazy<Decoder> decoder;

    /// <summary>Decodes with the given settings, under the name of their preset unless another is given.</summary>
    public ModelDecoder(DetectorErrorModel model, DecoderOptions? options = null, string? name = null)
        : this(new Lazy<DetectorErrorModel>(model), options ?? DecoderOptions.Fast, name)
    {
    }

    /// <summary>Leaves the model unbuilt until a shot needs it, which a finished point never does.</summary>
    internal ModelDecoder(Lazy<DetectorErrorModel> model, DecoderOptions options, string? name = null)
    {
        decoder = new Lazy<Decoder>(() => new Decoder(model.Value, options));
        Name = name ?? NameOf(options);
        Settings = Tally.Versioned(options);
    }

    /// <inheritdoc/>
    public string Name { get; }

    /// <inheritdoc/>
    public string Settings { get; }

    /// <inheritdoc/>
    public void Prepare() => _ = decoder.Value;

    /// <inheritdoc/>
    public void Decode(ShotBatch detectionEvents, ShotBatch predictions, CancellationToken cancellation) =>
        decoder.Value.DecodeBatch(detectionEvents, predictions, threads: 1, cancellation: cancellation);

    private static string NameOf(DecoderOptions options) =>
        options.Preset == DecoderOptions.Fast.Preset ? "demdec" : $"demdec-{options.Preset}";
}
