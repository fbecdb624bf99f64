using System.Text.Json.Nodes;
using DemDecoding.Experiments.Sampling;

namespace DemDecoding.Experiments;

/// <summary>One noisy experiment, and the decoders that get its shots.</summary>
public sealed class SweepPoint
{
    /// <summary>Joins a source of shots with decoders for them.</summary>
    /// <param name="source">Draws the shots.</param>
    /// <param name="metadata">
    /// Describes the point in the statistics. Thresholds and plots need the numbers <c>d</c> (the distance) and
    /// <c>p</c> (the physical error rate); rates per round need <c>r</c>, and those for each logical qubit <c>k</c>.
    /// The number of <c>observables</c> is added, and a circuit's <c>qubits</c>.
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

    /// <summary>The same point, to be given other counts or more decoders.</summary>
    internal SweepPoint(SweepPoint other, params IEnumerable<IBatchDecoder> more)
        : this(other.Source, other.Metadata, other.Decoders.Concat(more))
    {
        (Name, Model, ChecksDistance) = (other.Name, other.Model, other.ChecksDistance);
        DecodingModel = other.DecodingModel;
        (PostselectedDetectors, PostselectedObservables) = (other.PostselectedDetectors, other.PostselectedObservables);
        (CountsObservableErrors, CountsGaps) = (other.CountsObservableErrors, other.CountsGaps);
        MeasuresLatency = other.MeasuresLatency;
    }

    /// <summary>A shot in which one of these detectors fires is discarded before any decoder sees it.</summary>
    public IReadOnlyList<int> PostselectedDetectors
    {
        get;
        init => field = Among(value, Source.DetectorCount, "detectors");
    } = [];

    /// <summary>A shot in which a decoder predicts one of these wrongly is a discard of its, not an error.</summary>
    public IReadOnlyList<int> PostselectedObservables
    {
        get;
        init => field = Among(value, Source.ObservableCount, "observables");
    } = [];

    /// <summary>
    /// Whether to count which observables were wrong, as sinter's <c>count_observable_error_combos</c> does. Frames of
    /// statistics then have the columns <c>errors_L0</c>, <c>errors_L1</c> and so on.
    /// </summary>
    public bool CountsObservableErrors { get; init; }

    /// <summary>Whether to count each <see cref="ModelDecoder"/>'s gaps, for <see cref="DiscardCurves"/>.</summary>
    public bool CountsGaps { get; init; }

    /// <summary>
    /// Whether a comparison decodes one shot at a time. Its frame then has the microseconds for a shot, as
    /// <c>latency_median, latency_p99, latency_p99_9</c> and <c>latency_max</c>. A sweep always decodes in batches.
    /// </summary>
    public bool MeasuresLatency { get; init; }

    /// <summary>What messages call it.</summary>
    internal string Name { get => field ?? $"the point {new Statistics.Metadata(Metadata)}".TrimEnd(); init; }

    /// <summary>The mechanisms behind its shots, if they are known.</summary>
    internal Reloadable<DetectorErrorModel>? Model
    {
        get => field ?? (Source as ModelShotSource)?.Model;
        init;
    }

    /// <summary>That model, or else the one that our decoder has.</summary>
    internal DetectorErrorModel? KnownModel =>
        Model?.Value ?? Decoders.OfType<ModelDecoder>().FirstOrDefault()?.Decoder.Model;

    /// <summary>A digest of the model that its decoders were given, if that is not its own.</summary>
    internal string? DecodingModel { get; init; }

    /// <summary>False if its distance was found, and reported, as it was built.</summary>
    internal bool ChecksDistance { get; init; } = true;

    /// <summary>Where the metadata is found to be wrong.</summary>
    internal string[] Warnings => field ??= ChecksDistance ? DistanceCheck.Of(this) : [];

    internal bool HasGaps => Decoders.Any(decoder => decoder is IDetailedDecoder { HasGaps: true });

    internal IShotSource Source { get; }

    internal JsonObject Metadata { get; }

    internal IReadOnlyList<IBatchDecoder> Decoders { get; }

    /// <summary>Lets go of whatever tables can be built again.</summary>
    internal void Release()
    {
        foreach (var holder in Decoders.Append<object?>(Source).Append(Model).OfType<IReleasable>())
            holder.Release();
    }

    private static int[] Among(IReadOnlyList<int> value, int count, string things) =>
        value.All(index => (uint)index < (uint)count)
            ? [.. value.Distinct().Order()]
            : throw new ArgumentOutOfRangeException(nameof(value), $"There are {count} {things}.");
}
