using System.Globalization;

namespace DemDecoding.Codes;

/// <summary>
/// A stabilizer code kept for some rounds under phenomenological noise. In each round the qubits suffer Pauli noise,
/// and then every check is measured with some chance of the wrong result. One perfect measurement ends it.
/// </summary>
/// <remarks>
/// With m checks, detector t·m + c compares check c in round t with the round before, and has the coordinates (c, t).
/// The 2k observables are the <see cref="StabilizerCode.LogicalX"/> and then the <see cref="StabilizerCode.LogicalZ"/>.
/// </remarks>
public sealed class PhenomenologicalMemory
{
    private readonly StabilizerCode code;

    /// <summary>Describes the experiment.</summary>
    /// <param name="code">Any stabilizer code.</param>
    /// <param name="noise">What its qubits suffer in each round.</param>
    /// <param name="rounds">The noisy rounds.</param>
    /// <param name="measurementError">The chance that one measurement of one check is wrong.</param>
    public PhenomenologicalMemory(StabilizerCode code, PauliNoise noise, int rounds, double measurementError)
    {
        ArgumentNullException.ThrowIfNull(code);
        ArgumentNullException.ThrowIfNull(noise);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(rounds);
        Arguments.Checked(measurementError, measurementError is >= 0 and <= 1, "The measurement error", "from 0 to 1");
        noise.RequireFits(code);
        this.code = code;

        var independent = noise.Qubits.Select(IndependentPaulis.Of).ToList();
        IsExact = !independent.Contains(null);
        var errors = Enumerable.Range(0, code.QubitCount)
            .SelectMany(qubit => DataErrors(qubit, independent[qubit] ?? noise.Qubits[qubit]))
            .Where(error => error.Chance > 0).ToList();
        FlippableCount = errors.SelectMany(error => error.Columns).SelectMany(Observables).Distinct().Count();

        var checks = Enumerable.Range(0, code.CheckCount);
        var detectors = checks.Select(check => $"detector({check}, 0) D{check}");
        string[] round =
        [
            .. errors.Select(error => Error(error.Chance, Targets(error.Columns))),
            .. checks.Select(check => Error(measurementError, $"D{check} D{code.CheckCount + check}")),
            .. detectors,
            $"shift_detectors(0, 1) {code.CheckCount}",
        ];
        Text = string.Join('\n', [
            $"repeat {rounds} {{",
            .. round.Select(line => "    " + line),
            "}",
            .. detectors,
            .. Enumerable.Range(0, 2 * code.LogicalQubitCount).Select(index => $"logical_observable L{index}"),
            ""]);
    }

    /// <summary>
    /// The detector error model in Stim's format. A Y is decomposed into its X and its Z for matching.
    /// </summary>
    public string Text { get; }

    /// <summary>
    /// A model's errors are independent, while a qubit's X, Y and Z exclude each other. This is false if no independent
    /// errors add up to some qubit's noise; its three probabilities are then taken as they are, right to first order.
    /// </summary>
    public bool IsExact { get; }

    /// <summary>The observables that this noise can flip, which are k of the 2k under one kind of flip.</summary>
    internal int FlippableCount { get; }

    /// <summary>The model, for a <see cref="Decoder"/> or a sampler.</summary>
    public DetectorErrorModel ToModel(ModelLimits? limits = null) => DetectorErrorModel.Parse(Text, limits);

    private static string Error(double probability, string targets) =>
        string.Create(CultureInfo.InvariantCulture, $"error({probability}) {targets}");

    /// <summary>The rows of a matrix that an odd number of some columns have.</summary>
    private static IEnumerable<int> Sum(SparseBinaryMatrix matrix, int[] columns) =>
        columns.SelectMany(column => matrix.Column(column).ToArray())
            .CountBy(row => row).Where(row => row.Value % 2 == 1).Select(row => row.Key);

    /// <summary>X, Y and Z on a qubit, in the binary form of <see cref="Paulis"/>.</summary>
    private (double Chance, int[] Columns)[] DataErrors(int qubit, (double X, double Y, double Z) chances) =>
        [(chances.X, [qubit]), (chances.Y, [qubit, code.QubitCount + qubit]), (chances.Z, [code.QubitCount + qubit])];

    private IEnumerable<int> Observables(int column) => Sum(code.LogicalMatrix, [column]);

    private string Targets(int[] columns)
    {
        int[] detectors = [.. Sum(code.SyndromeMatrix, columns)];
        var sizes = columns.Select(column => code.SyndromeMatrix.Column(column).Length);
        return columns is [var x, var z] && sizes.Min() > 0 && sizes.Sum() == detectors.Length
            ? $"{Targets([x])} ^ {Targets([z])}"
            : string.Join(' ', [
                .. detectors.Select(check => $"D{check}"),
                .. Sum(code.LogicalMatrix, columns).Select(logical => $"L{logical}")]);
    }
}
