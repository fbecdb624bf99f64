using DemDecoding.Decoding;
using DemDecoding.Presets;
using DemDecoding.Priors;
using DemDecoding.Propagation;
using DemDecoding.Windows;
using static DemDecoding.Arguments;

namespace DemDecoding;

/// <summary>
/// Predicts which observables flipped from a shot's detection events. Any number of threads may share one decoder,
/// and a shot's prediction depends on nothing but the model, the options and that shot.
/// </summary>
public sealed class Decoder
{
    private readonly BatchDecoder batches;

    /// <summary>Prepares to decode shots of a model, by default with <see cref="DecoderOptions.Fast"/>.</summary>
    /// <exception cref="InvalidInputException">The model cannot be cut into the windows that are asked for.</exception>
    public Decoder(DetectorErrorModel model, DecoderOptions? options = null)
        : this(model, options ?? DecoderOptions.Fast, VectorBits)
    {
    }

    internal Decoder(DetectorErrorModel model, DecoderOptions options, int vectorBits)
    {
        ArgumentNullException.ThrowIfNull(model);
        Model = model;
        Options = options;
        PipelineFactory pipelines = problem => Pipelines.For(problem, options, vectorBits);
        batches = new BatchDecoder(options.Windows is { } windows
            ? new WindowPlanner(model.Rolled, windows, pipelines).Plan()
            : WindowPlan.Whole(new Section(model, pipelines)));
    }

    /// <summary>The width of the vectors that decoding uses on this processor: 512, 256 or 128.</summary>
    public static int VectorBits => VectorWidth.Best;

    /// <summary>The model whose shots this decodes.</summary>
    public DetectorErrorModel Model { get; }

    /// <summary>The settings in use.</summary>
    public DecoderOptions Options { get; }

    /// <summary>The model's warnings, and any about settings that do nothing on it.</summary>
    public IReadOnlyList<string> Warnings =>
        Options.Windows?.Warning(Plan.Rounds!.Count) is { } whole ? [.. Model.Warnings, whole] : Model.Warnings;

    internal WindowPlan Plan => batches.Plan;

    /// <summary>Predicts one shot's observables.</summary>
    /// <exception cref="UnexplainedShotException">The model cannot give these detection events.</exception>
    public bool[] Decode(ReadOnlySpan<bool> detectionEvents)
    {
        var observables = new bool[Model.ObservableCount];
        Decode(detectionEvents, observables);
        return observables;
    }

    /// <summary>Overwrites a span with one shot's predicted observables, and allocates nothing.</summary>
    /// <exception cref="UnexplainedShotException">The model cannot give these detection events.</exception>
    public void Decode(ReadOnlySpan<bool> detectionEvents, Span<bool> observables)
    {
        RequireCount(detectionEvents.Length, Model.DetectorCount, "detectors", nameof(detectionEvents));
        RequireCount(observables.Length, Model.ObservableCount, "observables", nameof(observables));
        using var shot = RentLoneShot();
        PackedBits.Pack(detectionEvents, shot.Events);
        PackedBits.Unpack(shot.Decode(default), observables);
    }

    /// <summary>Decodes one shot, and tells which mechanisms were chosen and how.</summary>
    /// <exception cref="UnexplainedShotException">The model cannot give these detection events.</exception>
    public DecodingResult DecodeDetailed(
        ReadOnlySpan<bool> detectionEvents, CancellationToken cancellation = default) =>
        Describe(detectionEvents, default, null, cancellation);

    /// <summary>Decodes a batch of shots.</summary>
    /// <param name="detectionEvents">A bit for each detector of each shot.</param>
    /// <param name="predictions">Overwritten with a bit for each observable of each shot.</param>
    /// <param name="gaps">Empty, or overwritten with each shot's <see cref="DecodingResult.Gap"/>.</param>
    /// <param name="threads">The most threads to use; 0 takes all cores.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="UnexplainedShotException">The model cannot give some shot's detection events.</exception>
    public DecodingStatistics DecodeBatch(
        ShotBatch detectionEvents,
        ShotBatch predictions,
        Memory<double> gaps = default,
        int threads = 0,
        CancellationToken cancellation = default) =>
        DecodeBatchDetailed(detectionEvents, predictions, new BatchDetails { Gaps = gaps }, threads, cancellation);

    /// <summary>Decodes a batch of shots with priors of their own, or for more than their predictions.</summary>
    /// <param name="detectionEvents">A bit for each detector of each shot.</param>
    /// <param name="predictions">Overwritten with a bit for each observable of each shot.</param>
    /// <param name="details">The priors, and the places for the other answers that are wanted.</param>
    /// <param name="threads">The most threads to use; 0 takes all cores.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">A shape or a prior is wrong. Nothing has been written.</exception>
    /// <exception cref="UnexplainedShotException">The priors cannot give some shot's detection events.</exception>
    public DecodingStatistics DecodeBatchDetailed(
        ShotBatch detectionEvents,
        ShotBatch predictions,
        BatchDetails details,
        int threads = 0,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(detectionEvents);
        ArgumentNullException.ThrowIfNull(predictions);
        ArgumentNullException.ThrowIfNull(details);
        int shots = detectionEvents.ShotCount;
        RequireCount(detectionEvents.BitsPerShot, Model.DetectorCount, "detectors", nameof(detectionEvents));
        RequireCount(predictions.BitsPerShot, Model.ObservableCount, "observables", nameof(predictions));
        RequireCount(predictions.ShotCount, shots, "shots", nameof(predictions));
        details.RequireShapes(shots, Model);

        bool hasPriors = !details.Priors.IsEmpty || details.PriorMechanisms is not null;
        var batch = new Batch(detectionEvents, predictions)
        {
            Details = details,
            Priors = hasPriors ? new PriorTable(details, shots, Model.ErrorCount) : null,
            AllowsUnexplained = Options.AllowUnexplained,
        };
        return batch.WantsGaps && Options.Windows is not null
            ? throw new ArgumentException(SlidingWindows.NoGaps)
            : batches.Decode(batch, threads, cancellation);
    }

    /// <summary>Starts a shot whose rounds are still to come.</summary>
    /// <exception cref="InvalidOperationException">The options set no windows.</exception>
    public StreamDecoder OpenStream() => Options.Windows is null
        ? throw new InvalidOperationException("A stream needs a decoder with windows.")
        : new StreamDecoder(batches, Model, Options);

    internal LoneShot RentLoneShot() => new(batches, Model, Options);

    internal DecodingResult Describe(
        ReadOnlySpan<bool> detectionEvents,
        ReadOnlyMemory<double> priors,
        int[]? priorMechanisms,
        CancellationToken cancellation)
    {
        RequireCount(detectionEvents.Length, Model.DetectorCount, "detectors", nameof(detectionEvents));
        var (events, prediction) = Batch.OfOne(Model, Options);
        PackedBits.Pack(detectionEvents, events[0]);
        var details = new BatchDetails
        {
            Priors = priors,
            PriorMechanisms = priorMechanisms,
            Gaps = new double[Options.Windows is null ? 1 : 0],
            Weights = new double[1],
            Corrections = new ShotBatch(1, Model.ErrorCount),
            Stages = new DecodingStage[1],
        };
        DecodeBatchDetailed(events, prediction, details, threads: 1, cancellation);
        return new DecodingResult(prediction, details);
    }
}
