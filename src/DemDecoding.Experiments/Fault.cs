namespace DemDecoding.Experiments;

/// <summary>Gives the same faults in the same order, each with a place in their circuit.</summary>
internal delegate IReadOnlyList<Fault> FaultLocator(IReadOnlyList<Fault> faults);

/// <summary>One error of a model, and where in a circuit it can come from.</summary>
public sealed class Fault
{
    private Fault(int error, double probability, IReadOnlyList<int> detectors, IReadOnlyList<int> observables) =>
        (Error, Probability, Detectors, Observables) = (error, probability, detectors, observables);

    /// <summary>Its index among the model's <c>error</c> instructions, with the loops unrolled.</summary>
    public int Error { get; }

    /// <summary>Its probability, together with that of the other errors that have the same targets.</summary>
    public double Probability { get; }

    /// <summary>The detectors that it flips.</summary>
    public IReadOnlyList<int> Detectors { get; }

    /// <summary>The observables that it flips.</summary>
    public IReadOnlyList<int> Observables { get; }

    /// <summary>One of the places that give this error; null without a circuit.</summary>
    public FaultPlace? Place { get; private init; }

    /// <summary>As a model writes them: <c>D3 D7 L0</c>.</summary>
    internal string Targets =>
        string.Join(' ', Detectors.Select(index => $"D{index}").Concat(Observables.Select(index => $"L{index}")));

    /// <summary>Such as <c>error 12: D3 D7 L0</c>, and then its place.</summary>
    public override string ToString() => $"error {Error}: {Targets}{(Place is null ? "" : "; ")}{Place}";

    /// <summary>Some of a model's columns, in the order of their errors.</summary>
    internal static Fault[] Of(DetectorErrorModel model, IEnumerable<int> columns) => [.. columns
        .Select(column => new Fault(
            model.Merged.Representatives[column], model.ColumnPriors[column],
            model.CheckMatrix.Column(column).ToArray(), model.ObservableMatrix.Column(column).ToArray()))
        .OrderBy(fault => fault.Error)];

    internal Fault At(FaultPlace? place) => new(Error, Probability, Detectors, Observables) { Place = place };
}
