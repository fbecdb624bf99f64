using DemDecoding.Experiments;
using DemDecoding.Stim.Embedding;
using Python.Runtime;

namespace DemDecoding.Stim;

/// <summary>The real PyMatching, plain or correlated, as one of the decoders of an experiment.</summary>
public sealed class MatchingDecoder : IBatchDecoder
{
    internal const string PlainName = "pymatching", CorrelatedName = "pymatching-correlated";

    /// <summary>
    /// PyMatching holds the interpreter's lock throughout a call. Calls of about this many detectors, summed over
    /// shots, last milliseconds, which lets other threads sample between them.
    /// </summary>
    private const int DetectorsPerCall = 1 << 16;

    private readonly Bridge bridge;
    private readonly PyObject matcher;
    private readonly int detectorCount;

    private MatchingDecoder(Bridge bridge, string subject, string model, bool correlated)
    {
        this.bridge = bridge;
        Name = correlated ? CorrelatedName : PlainName;
        Settings = bridge.VersionOf("pymatching");
        matcher = bridge.Run(subject, module => Bridge.Invoke(module, "Matcher", model, correlated));
        detectorCount = bridge.Run(subject, _ => matcher.GetAttr("detectors").As<int>());
    }

    /// <inheritdoc/>
    public string Name { get; }

    /// <inheritdoc/>
    public string Settings { get; }

    /// <inheritdoc/>
    public bool IsExclusive => true;

    /// <summary>Matches on the circuit's model, with each error decomposed into edges.</summary>
    /// <exception cref="InvalidInputException">Stim finds no decomposition.</exception>
    public static MatchingDecoder ForCircuit(StimCircuit circuit, bool correlated = false)
    {
        ArgumentNullException.ThrowIfNull(circuit);
        return new MatchingDecoder(circuit.Bridge, circuit.Name, circuit.ModelText(decompose: true), correlated);
    }

    /// <summary>Matches on the model in a <c>.dem</c> file.</summary>
    /// <param name="path">The file, plain or gzipped.</param>
    /// <param name="correlated">
    /// Whether to match twice, the second time with weights that the first has changed.
    /// </param>
    /// <param name="python">The program or the environment of the Python to use.</param>
    /// <exception cref="InvalidInputException">The model has errors that are not decomposed into edges.</exception>
    public static MatchingDecoder ForModelFile(string path, bool correlated = false, string? python = null) =>
        ForModelText(path, StimCircuit.ReadForStim(path), correlated, python);

    internal static MatchingDecoder ForModelText(string name, string text, bool correlated, string? python) =>
        new(Bridge.Start(python), name, text, correlated);

    /// <summary>PyMatching builds its graph at the first shot.</summary>
    public void Prepare() => Match(new ShotBatch(1, detectorCount), null);

    /// <inheritdoc/>
    public void Decode(ShotBatch detectionEvents, ShotBatch predictions, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(detectionEvents);
        ArgumentNullException.ThrowIfNull(predictions);
        ArgumentOutOfRangeException.ThrowIfNotEqual(detectionEvents.BitsPerShot, detectorCount);
        int step = 1 + DetectorsPerCall / (1 + detectorCount);
        for (int start = 0; start < detectionEvents.ShotCount; start += step)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = Math.Min(step, detectionEvents.ShotCount - start);
            Match(detectionEvents.Slice(start, count), predictions.Slice(start, count));
        }
    }

    private void Match(ShotBatch events, ShotBatch? predictions) => bridge.Run(Name, _ =>
    {
        using var input = Bridge.Invoke(matcher, "buffer", events.ShotCount);
        Bridge.Borrow(input, events.Bytes.Length, bytes => events.Bytes.Span.CopyTo(bytes));
        using var output = Bridge.Invoke(matcher, "decode", input, events.ShotCount);
        if (predictions is not null)
            Bridge.Borrow(output, predictions.Bytes.Length, bytes => bytes.CopyTo(predictions.Bytes.Span));
    });
}
