using DemDecoding.Experiments;
using DemDecoding.Experiments.Sampling;
using DemDecoding.Stim.Embedding;

namespace DemDecoding.Stim;

/// <summary>The real PyMatching, plain or correlated, as one of the decoders of an experiment.</summary>
public sealed class MatchingDecoder : IBatchDecoder, IDetailedDecoder
{
    internal const string PlainName = "pymatching", CorrelatedName = "pymatching-correlated";

    private readonly PythonDecoder decoder;
    private readonly int detectorCount;

    private MatchingDecoder(Bridge bridge, string subject, string model, bool correlated)
    {
        string version = bridge.VersionOf("pymatching");
        var matcher = bridge.Run(subject, _ => Bridge.Invoke(bridge.Decoders, "Matcher", model, correlated));
        (detectorCount, bool rewritten) = bridge.Run(
            subject, _ => (matcher.GetAttr("detectors").As<int>(), matcher.GetAttr("is_rewritten").IsTrue()));
        decoder = new PythonDecoder(bridge, subject, () => matcher)
        {
            Name = correlated ? CorrelatedName : PlainName,
            Settings = rewritten ? $"{version} on an equivalent model" : version,
        };
    }

    /// <inheritdoc/>
    public string Name => decoder.Name;

    /// <inheritdoc/>
    public string Settings => decoder.Settings;

    /// <inheritdoc/>
    public bool IsExclusive => true;

    bool IDetailedDecoder.TimesShots => true;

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
    /// <exception cref="InvalidInputException">The model cannot be written as edges of finite weight.</exception>
    public static MatchingDecoder ForModelFile(string path, bool correlated = false, string? python = null) =>
        ForModelText(path, StimCircuit.ReadForStim(path), correlated, python);

    /// <summary>PyMatching builds its graph at the first shot.</summary>
    public void Prepare() => decoder.Prepare();

    /// <inheritdoc/>
    public void Decode(ShotBatch detectionEvents, ShotBatch predictions, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(detectionEvents);
        ArgumentNullException.ThrowIfNull(predictions);
        ArgumentOutOfRangeException.ThrowIfNotEqual(detectionEvents.BitsPerShot, detectorCount);
        decoder.Decode(detectionEvents, predictions, cancellation);
    }

    void IDetailedDecoder.Decode(ShotBatch detectionEvents, Answers answers, CancellationToken cancellation) =>
        decoder.Decode(detectionEvents, answers, cancellation);

    internal static MatchingDecoder ForModelText(string name, string text, bool correlated, string? python) =>
        new(Bridge.Start(python), name, text, correlated);
}
