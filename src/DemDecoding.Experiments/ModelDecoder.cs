using System.Globalization;
using DemDecoding.Experiments.Sampling;
using DemDecoding.Windows;

namespace DemDecoding.Experiments;

/// <summary>A <see cref="Decoder"/> as one of the decoders of an experiment.</summary>
public sealed class ModelDecoder : IBatchDecoder, IDetailedDecoder, IReleasable
{
    private readonly Reloadable<DetectorErrorModel> model;
    private readonly Reloadable<Decoder> decoder;
    private readonly DecoderOptions options;
    private readonly string? name;

    /// <summary>Decodes with the given settings, under the name of their preset unless another is given.</summary>
    public ModelDecoder(DetectorErrorModel model, DecoderOptions? options = null, string? name = null)
        : this(new Reloadable<DetectorErrorModel>(model), options ?? DecoderOptions.Fast, name)
    {
    }

    /// <summary>Leaves the model unbuilt until a shot needs it, which a finished point never does.</summary>
    internal ModelDecoder(Reloadable<DetectorErrorModel> model, DecoderOptions options, string? name = null)
    {
        decoder = new Reloadable<Decoder>(() => new Decoder(model.Value, options));
        (this.model, this.options, this.name) = (model, options, name);
    }

    /// <summary>An experiment discards each shot whose gap is less than this. The default, 0, discards none.</summary>
    public double MinGap
    {
        get;
        init => field = value switch
        {
            > 0 when options.WhyNoGaps is { } cause => throw new ArgumentException(cause),
            >= 0 => value,
            _ => throw new ArgumentOutOfRangeException(nameof(value), "A gap is 0 or more."),
        };
    }

    /// <inheritdoc/>
    public string Name =>
        name ?? (options.Preset == DecoderOptions.Fast.Preset ? "demdec" : $"demdec-{options.Preset}") + Cut(':');

    /// <inheritdoc/>
    public string Settings => DecoderRevision.Stamp(options) + Cut(' ');

    internal Decoder Decoder => decoder.Value;

    bool IDetailedDecoder.HasGaps => options.WhyNoGaps is null;

    IEnumerable<string> IDetailedDecoder.Warnings => decoder.Value.Warnings;

    string? IDetailedDecoder.ModelDigest => options.Windows is { } windows
        ? field ??= $"rounds {new RoundTable(model.Value.Rolled, windows).Digest}"
        : null;

    /// <inheritdoc/>
    public void Prepare() => _ = decoder.Value;

    /// <inheritdoc/>
    public void Decode(ShotBatch detectionEvents, ShotBatch predictions, CancellationToken cancellation) =>
        decoder.Value.DecodeBatch(detectionEvents, predictions, threads: 1, cancellation: cancellation);

    void IDetailedDecoder.Decode(ShotBatch detectionEvents, Answers answers, CancellationToken cancellation)
    {
        var gaps = MinGap > 0 && answers.Gaps.IsEmpty ? new double[detectionEvents.ShotCount] : answers.Gaps;
        decoder.Value.DecodeBatch(detectionEvents, answers.Predictions, gaps, threads: 1, cancellation);
        for (int shot = 0; MinGap > 0 && shot < gaps.Length; shot++)
            answers.Discarded.Span[shot] = gaps.Span[shot] < MinGap;
    }

    void IReleasable.Release() => decoder.Release();

    private string Cut(char separator) =>
        MinGap > 0 ? string.Create(CultureInfo.InvariantCulture, $"{separator}min_gap={MinGap}") : "";
}
