using DemDecoding.Distances;
using DemDecoding.Experiments;
using DemDecoding.Experiments.Budgets;
using DemDecoding.Files;
using DemDecoding.Shots;
using DemDecoding.Stim.Circuits;
using DemDecoding.Stim.Embedding;
using Python.Runtime;

namespace DemDecoding.Stim;

/// <summary>
/// A circuit held by the real Stim, in a Python that is embedded in this process on first use. That Python is the one
/// named in the call or by <c>DEMDEC_PYTHON</c>, else the first with Stim among the active environment, the one that
/// <c>demdec setup</c> made, and the <c>PATH</c>. If there is none, <see cref="PythonUnavailableException"/> is thrown.
/// </summary>
public sealed class StimCircuit : IShotSource, ICircuitSource
{
    private static readonly string[] ExclusiveErrors = ["HERALDED_", "ELSE_CORRELATED_ERROR", "PAULI_CHANNEL_"];

    private readonly PyObject circuit;
    private readonly bool allowsGauge;
    private int? qubitCount;

    /// <summary>Runs under the interpreter's lock.</summary>
    private StimCircuit(Bridge bridge, string name, PyObject circuit, bool allowsGauge = false)
    {
        (Bridge, Name, this.circuit, this.allowsGauge) = (bridge, name, circuit, allowsGauge);
        using var text = Bridge.Invoke(circuit, "__str__");
        Text = text.As<string>() + "\n";
        (DetectorCount, ObservableCount) = (Count("detectors"), Count("observables"));
    }

    /// <summary>The circuit in Stim's own format.</summary>
    public string Text { get; }

    /// <inheritdoc/>
    public int DetectorCount { get; }

    /// <inheritdoc/>
    public int ObservableCount { get; }

    /// <summary>The qubits that its gates, measurements and resets act on.</summary>
    public int QubitCount => qubitCount ??= CircuitText.Qubits(CircuitText.Parse(Text)).Length;

    string IShotSource.Definition => Text;

    internal Bridge Bridge { get; }

    /// <summary>What messages call it.</summary>
    internal string Name { get; }

    /// <summary>The text that it was read from, which has the user's lines and every digit of the noise.</summary>
    internal string Source { get => field ?? Text; private init; }

    string? ICircuitSource.ModelCaveat => ExclusiveErrors.Any(Text.Contains)
        ? $"{Name} has errors that exclude each other. The result is of its model, which takes them to be "
            + "independent, and the circuit's own rate may differ."
        : null;

    /// <summary>Has Stim generate one of its built-in circuits.</summary>
    /// <param name="options">The code, its size and its noise.</param>
    /// <param name="python">The program or the environment of the Python to use.</param>
    /// <exception cref="InvalidInputException">Stim has no such circuit.</exception>
    public static StimCircuit Generate(CircuitOptions options, string? python = null)
    {
        ArgumentNullException.ThrowIfNull(options);
        string name = $"{options.Task} at distance {options.Distance}";
        if (options.Distance < 2 || options.Rounds < 1)
            throw new InvalidInputException($"{name}: the distance must be at least 2, and the rounds at least 1.");
        if (options.BasisDetectorsOnly && options.Task.StartsWith("color_code", StringComparison.Ordinal))
            throw new InvalidInputException($"{name}: its detectors mix the bases, so those of one cannot be kept.");

        var bridge = Bridge.Start(python);
        return bridge.Run(name, module =>
        {
            var circuit = Bridge.Invoke(
                module, "generate", options.Task, options.Distance, options.Rounds ?? options.Distance,
                options.AfterCliffordDepolarization ?? options.P, options.BeforeRoundDataDepolarization ?? options.P,
                options.BeforeMeasureFlipProbability ?? options.P, options.AfterResetFlipProbability ?? options.P);
            if (options.BasisDetectorsOnly)
                circuit = Bridge.Invoke(module, "keep_basis_detectors", circuit);
            return new StimCircuit(bridge, name, circuit);
        });
    }

    /// <summary>Reads a <c>.stim</c> file, plain or gzipped.</summary>
    /// <param name="path">The file.</param>
    /// <param name="python">The program or the environment of the Python to use.</param>
    /// <exception cref="InvalidInputException">The file is not a circuit.</exception>
    public static StimCircuit Load(string path, string? python = null)
    {
        // Starting Python may start the program again, which could not read a pipe a second time.
        return Parse(Bridge.Start(python), ReadForStim(path), path);
    }

    /// <summary>Reads text in Stim's format, such as that of a code's memory circuit.</summary>
    /// <param name="text">The circuit.</param>
    /// <param name="name">What messages call it.</param>
    /// <param name="python">The program or the environment of the Python to use.</param>
    /// <exception cref="InvalidInputException">The text is not a circuit.</exception>
    public static StimCircuit Parse(string text, string name = "The circuit", string? python = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        return Parse(Bridge.Start(python), text, name);
    }

    /// <summary>
    /// The same circuit with Stim's <c>allow_gauge_detectors</c>: detectors that are random even without noise get an
    /// error of probability one half in its model, instead of being refused.
    /// </summary>
    public StimCircuit AllowingGaugeDetectors() =>
        Bridge.Run(Name, _ => new StimCircuit(Bridge, Name, circuit, allowsGauge: true) { Source = Source });

    /// <summary>
    /// This noiseless circuit under a noise model. Its loops, coordinates and tags stay, and each new channel is tagged
    /// with its source.
    /// </summary>
    /// <exception cref="InvalidInputException">It has noise, no <c>TICK</c>, or a gate with no rule.</exception>
    public StimCircuit WithNoise(NoiseModel noise, double p)
    {
        ArgumentNullException.ThrowIfNull(noise);
        return Rewritten(NoiseWriter.Apply(Source, Name, noise, p));
    }

    /// <summary>
    /// Searches for the lightest undetectable logical error, as <see cref="ModelDistance.Of"/> does on
    /// <see cref="ToModel"/>, and finds its faults in the circuit.
    /// </summary>
    /// <exception cref="InvalidInputException">The circuit has no noise or no observable.</exception>
    public ModelDistance FindDistance(
        double? seconds = null, long? maxTries = null, ulong seed = 0, CancellationToken cancellation = default) =>
        FindDistance(new DistanceOptions(seconds, maxTries, seed), ModelLimits.Default, cancellation);

    /// <summary>How much of the logical error rate each source of the circuit's noise causes.</summary>
    /// <param name="decoder">By default, ours for this circuit.</param>
    /// <param name="options">The sources and the work: by default, tags and 100,000 shots.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidInputException">The circuit has no model, or there were too few failures.</exception>
    public ErrorBudget Budget(
        IBatchDecoder? decoder = null, BudgetOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new BudgetOptions();
        return new ErrorBudget(ToModel(), NoiseSources(options.By), decoder, options, cancellation);
    }

    /// <summary>The circuit's errors as Stim analyses them, read by our own parser.</summary>
    /// <exception cref="InvalidInputException">Stim finds no model, or the model is past a limit.</exception>
    public DetectorErrorModel ToModel(ModelLimits? limits = null)
    {
        RequireWithin(limits ??= ModelLimits.Default);
        using var text = TextInput.FromString(
            ModelText(decompose: false), $"The model of {Name}", limits.MaxLineLength);
        return Models.DemParser.Parse(text, limits);
    }

    /// <inheritdoc/>
    /// <remarks>A seed repeats its shots only with the same version of Stim on the same kind of processor.</remarks>
    public void Sample(ulong seed, ShotBatch detectionEvents, ShotBatch observables)
    {
        ArgumentNullException.ThrowIfNull(detectionEvents);
        ArgumentNullException.ThrowIfNull(observables);
        if (detectionEvents.BitsPerShot != DetectorCount || observables.BitsPerShot != ObservableCount
            || detectionEvents.ShotCount != observables.ShotCount)
        {
            throw new ArgumentException(
                $"Expected equally many shots of {DetectorCount} detectors and of {ObservableCount} observables.");
        }

        Bridge.Run(Name, module =>
        {
            using PyObject both = Bridge.Invoke(module, "sample", circuit, seed, detectionEvents.ShotCount),
                events = both[0],
                flips = both[1];
            Bridge.Borrow(events, detectionEvents.Bytes.Length, bytes => bytes.CopyTo(detectionEvents.Bytes.Span));
            Bridge.Borrow(flips, observables.Bytes.Length, bytes => bytes.CopyTo(observables.Bytes.Span));
        });
    }

    /// <summary>Reads a device's raw measurements of this circuit, and converts them as <c>stim m2d</c> does.</summary>
    /// <param name="path">The measurements, plain or gzipped.</param>
    /// <param name="sweepPath">Each shot's sweep bits. Without them, they are taken to be 0, with a warning.</param>
    /// <param name="format">That of both files.</param>
    /// <param name="warn">Told of what is odd but no reason to stop; null writes to standard error.</param>
    /// <exception cref="InvalidInputException">A file does not match the circuit or the other file.</exception>
    public (ShotBatch DetectionEvents, ShotBatch Observables) ReadMeasurements(
        string path, string? sweepPath = null, ShotFormat format = ShotFormat.B8, Action<string>? warn = null)
    {
        var sweeps = sweepPath is null ? null : new ShotFile(sweepPath, format);
        var converted = new MeasurementStream(this, new(path, format), sweeps, warn ?? Console.Error.WriteLine);
        using var reader = new ShotReader(converted, ShotFormat.B8, DetectorCount, ObservableCount, path);
        var both = reader.ReadToEnd();
        ShotBatch events = new(both.ShotCount, DetectorCount), observables = new(both.ShotCount, ObservableCount);
        AppendedObservables.Split(both, events, observables);
        return (events, observables);
    }

    DetectorErrorModel ICircuitSource.ToModel() => ToModel();

    /// <summary>A file's text as Stim accepts it, however it was saved.</summary>
    internal static string ReadForStim(string path)
    {
        using var input = TextInput.Open(path);
        return input.ReadToEnd();
    }

    internal ModelDistance FindDistance(DistanceOptions options, ModelLimits limits, CancellationToken cancellation) =>
        new(ToModel(limits), Name, options, new CircuitFaults(this).Locate, cancellation);

    internal NoiseSources NoiseSources(BudgetGrouping by) => new CircuitFaults(this).Sources(by);

    /// <summary>One of Stim's counts, such as that of <c>measurements</c>.</summary>
    internal int Count(string what) => Bridge.Run(Name, _ =>
    {
        using var count = circuit.GetAttr($"num_{what}");
        return count.As<ulong>() is <= int.MaxValue and var fitting
            ? (int)fitting
            : throw new InvalidInputException($"{Name}: {count} {what} are more than any limit allows.");
    });

    /// <summary>Stim's converter from measurements to detection events.</summary>
    internal PyObject Converter() => Bridge.Run(Name, _ => Bridge.Invoke(circuit, "compile_m2d_converter"));

    /// <summary>Another text under the same name and settings.</summary>
    internal StimCircuit Rewritten(string text) => Parse(Bridge, text, Name, allowsGauge);

    /// <summary>Calls a function of <c>bridge.py</c> that takes the circuit first, and gives text.</summary>
    internal string Ask(string function, params object[] arguments) => Bridge.Run(Name, module =>
    {
        using var text = Bridge.Invoke(module, function, [circuit, .. arguments]);
        return text.As<string>();
    });

    /// <summary>Refuses a circuit that is too large before Stim spends time on it.</summary>
    internal void RequireWithin(ModelLimits limits)
    {
        if (DetectorCount > limits.MaxDetectors || ObservableCount > limits.MaxObservables)
        {
            throw new InvalidInputException(
                $"{Name}: {DetectorCount} detectors and {ObservableCount} observables are past "
                + $"the limits of {limits.MaxDetectors} and {limits.MaxObservables}. {ModelLimits.Advice}");
        }
    }

    /// <summary>The model in Stim's format, with each error split into edges if asked.</summary>
    /// <exception cref="InvalidInputException">There is no such model.</exception>
    internal string ModelText(bool decompose) => Ask("model", decompose, allowsGauge) + "\n";

    private static StimCircuit Parse(Bridge bridge, string text, string name, bool allowsGauge = false) =>
        text.Split('\n').Any(line => line.TrimStart().StartsWith("error(", StringComparison.OrdinalIgnoreCase))
            ? throw new InvalidInputException($"{name} is a detector error model, not a circuit. Give it as a model.")
            : bridge.Run(name, module =>
                new StimCircuit(bridge, name, Bridge.Invoke(module, "parse", text), allowsGauge) { Source = text });
}
