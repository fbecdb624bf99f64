using DemDecoding.Experiments;
using DemDecoding.Experiments.Sampling;
using DemDecoding.Stim.Embedding;
using Python.Runtime;

namespace DemDecoding.Stim;

/// <summary>The real PyMatching, plain or correlated, as one of the decoders of an experiment.</summary>
public sealed class MatchingDecoder : IBatchDecoder, IDetailedDecoder, IReleasable
{
    internal const string PlainName = "pymatching", CorrelatedName = "pymatching-correlated";

    private readonly PythonDecoder decoder;
    private readonly int detectorCount;

    private MatchingDecoder(Bridge bridge, string subject, Func<string> model, bool isFile, bool correlated)
    {
        string version = bridge.VersionOf("pymatching");
        var matcher = Create();
        (detectorCount, bool rewritten, string digest) = bridge.Run(subject, _ => (
            matcher.GetAttr("detectors").As<int>(),
            matcher.GetAttr("is_rewritten").IsTrue(),
            PythonDecoder.DigestOf(matcher.GetAttr("text"))));
        decoder = new PythonDecoder(bridge, subject, Create, matcher)
        {
            Name = correlated ? CorrelatedName : PlainName,
            Settings = version + (isFile ? PythonDecoder.AsWritten : "") + (rewritten ? " on an equivalent model" : ""),
            Digest = isFile ? () => digest : null,
        };

        PyObject Create()
        {
            string text = model();
            return bridge.Run(subject, _ => Bridge.Invoke(bridge.Decoders, "Matcher", text, correlated));
        }
    }

    /// <inheritdoc/>
    public string Name => decoder.Name;

    /// <inheritdoc/>
    public string Settings => decoder.Settings;

    /// <inheritdoc/>
    public bool IsExclusive => true;

    bool IDetailedDecoder.TimesShots => true;

    string? IDetailedDecoder.ModelDigest => decoder.ModelDigest;

    /// <summary>Matches on the circuit's model, with each error decomposed into edges.</summary>
    /// <exception cref="InvalidInputException">Stim finds no decomposition.</exception>
    public static MatchingDecoder ForCircuit(StimCircuit circuit, bool correlated = false)
    {
        ArgumentNullException.ThrowIfNull(circuit);
        return new(circuit.Bridge, circuit.Name, () => circuit.ModelText(decompose: true), isFile: false, correlated);
    }

    /// <summary>Matches on the model in a <c>.dem</c> file.</summary>
    /// <param name="path">The file, plain or gzipped.</param>
    /// <param name="correlated">
    /// Whether to match twice, the second time with weights that the first has changed.
    /// </param>
    /// <param name="python">The program or the environment of the Python to use.</param>
    /// <exception cref="InvalidInputException">The model cannot be written as edges of finite weight.</exception>
    public static MatchingDecoder ForModelFile(string path, bool correlated = false, string? python = null)
    {
        string text = StimCircuit.ReadForStim(path);
        return ForModelText(path, () => text, isFile: true, correlated, python);
    }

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

    void IReleasable.Release() => decoder.Release();

    internal static MatchingDecoder ForModelText(
        string name, Func<string> text, bool isFile, bool correlated, string? python) =>
        new(Bridge.Start(python), name, text, isFile, correlated);
}
