using DemDecoding.Codes.Files;
using DemDecoding.Distances;
using DemDecoding.Files;

namespace DemDecoding.Codes;

/// <summary>
/// An immutable stabilizer code, given by commuting Pauli checks that need not be independent. Operators are strings
/// with one of I, X, Y and Z for each qubit. Signs play no part.
/// </summary>
public sealed class StabilizerCode
{
    /// <summary>Elimination takes memory quadratic in these.</summary>
    internal const int MaxQubits = 10_000, MaxChecks = 40_000;

    /// <param name="checks">A column for each check.</param>
    /// <param name="distance">What it is said to be.</param>
    /// <param name="nameChecks">Names two checks in a message.</param>
    /// <param name="isPublished">Whether the distance is that of a family's member, which needs no search.</param>
    internal StabilizerCode(
        SparseBinaryMatrix checks, int? distance, Func<int, int, string>? nameChecks = null, bool isPublished = false)
    {
        (CheckOperators, QubitCount) = (checks, checks.RowCount / 2);
        if (QubitCount is 0 or > MaxQubits || CheckCount > MaxChecks)
        {
            throw new InvalidInputException($"The code has {QubitCount} qubits and {CheckCount} checks. {Limits}");
        }

        if (distance < 1 || distance > QubitCount)
            throw new InvalidInputException($"A code of {QubitCount} qubits cannot have distance {distance}.");
        Distance = distance;
        SyndromeMatrix = Paulis.Anticommutation(checks);
        for (int check = 0; check < CheckCount; check++)
        {
            if (Array.IndexOf(Syndrome(checks.Column(check)), true) is >= 0 and int other)
            {
                string pair = nameChecks?.Invoke(check, other) ?? $"Checks {check + 1} and {other + 1}";
                throw new InvalidInputException($"{pair} (counting from 1) do not commute.");
            }
        }

        Logicals = LogicalOperators.Of(checks, SyndromeMatrix);
        LogicalMatrix = Paulis.Anticommutation(Logicals);
        if (distance is null || isPublished || LogicalQubitCount == 0)
            return;
        var found = new CodeDistance(this, DistanceOptions.Quick, CancellationToken.None);
        if (found.Distance < distance || found.IsExact && found.Distance != distance)
        {
            Distance = found.Distance;
            Warnings = [$"The code's distance is {found}, not {distance} as was stated. It is taken as {this}."];
        }
    }

    /// <summary>The physical qubits, n.</summary>
    public int QubitCount { get; }

    /// <summary>The logical qubits, k.</summary>
    public int LogicalQubitCount => Logicals.ColumnCount / 2;

    /// <summary>The bits of a syndrome.</summary>
    public int CheckCount => CheckOperators.ColumnCount;

    /// <summary>
    /// The distance, if one was stated when the code was made. If a short search disproves it, it is the one found.
    /// </summary>
    public int? Distance { get; }

    /// <summary>Says so if the stated distance was wrong.</summary>
    public IReadOnlyList<string> Warnings { get; } = [];

    /// <summary>The checks, in the order of a syndrome's bits.</summary>
    public IReadOnlyList<string> Checks => field ??= Format(CheckOperators, 0, CheckCount);

    /// <summary>
    /// A logical X for each logical qubit. It anticommutes with the matching <see cref="LogicalZ"/> alone.
    /// </summary>
    public IReadOnlyList<string> LogicalX => field ??= Format(Logicals, 0, LogicalQubitCount);

    /// <summary>A logical Z for each logical qubit.</summary>
    public IReadOnlyList<string> LogicalZ => field ??= Format(Logicals, LogicalQubitCount, LogicalQubitCount);

    internal static string Limits => $"A code may have 1 to {MaxQubits} qubits and at most {MaxChecks} checks.";

    /// <summary>A column for each check, in the binary form of <see cref="Paulis"/>.</summary>
    internal SparseBinaryMatrix CheckOperators { get; }

    /// <summary>For each of the 2n bits of an error, the checks that it violates.</summary>
    internal SparseBinaryMatrix SyndromeMatrix { get; }

    /// <summary>For each of the 2n bits of an error, the logical operators that it anticommutes with.</summary>
    internal SparseBinaryMatrix LogicalMatrix { get; }

    private SparseBinaryMatrix Logicals { get; }

    /// <summary>A code from checks such as <c>XZZXI</c> or <c>+XZZX_</c>.</summary>
    public static StabilizerCode FromChecks(IEnumerable<string> checks, int? distance = null)
    {
        using var input = TextInput.FromString(string.Join('\n', checks), "checks");
        return PauliFile.Read(input, distance);
    }

    /// <summary>
    /// A CSS code from two matrices with a column for each qubit. The X checks come first in a syndrome.
    /// </summary>
    public static StabilizerCode FromCss(SparseBinaryMatrix xChecks, SparseBinaryMatrix zChecks, int? distance = null)
    {
        ArgumentNullException.ThrowIfNull(xChecks);
        ArgumentNullException.ThrowIfNull(zChecks);
        return FromCss((xChecks, "Hx"), (zChecks, "Hz"), distance);
    }

    /// <summary>Reads a file with one check on each line.</summary>
    public static StabilizerCode Load(string path, int? distance = null)
    {
        using var input = TextInput.Open(path);
        return PauliFile.Read(input, distance);
    }

    /// <summary>
    /// Reads Hx and Hz, each from rows of 0 and 1, a Matrix Market or alist file, NumPy's .npy or SciPy's .npz.
    /// </summary>
    public static StabilizerCode LoadCss(string xChecksPath, string zChecksPath, int? distance = null) =>
        FromCss((MatrixFile.Load(xChecksPath), xChecksPath), (MatrixFile.Load(zChecksPath), zChecksPath), distance);

    /// <summary>For each check, whether an error anticommutes with it.</summary>
    public bool[] Syndrome(string error)
    {
        ArgumentNullException.ThrowIfNull(error);
        if (error.Length != QubitCount || error.Any(letter => Paulis.FromLetter(letter) < 0))
            throw new ArgumentException($"Expected {QubitCount} letters, each I, X, Y or Z.", nameof(error));
        return Syndrome([.. error.SelectMany((letter, q) => Paulis.Columns(q, Paulis.FromLetter(letter), QubitCount))]);
    }

    /// <summary>Searches for the lightest logical operator, until it is proven or a limit is reached.</summary>
    /// <param name="seconds">The most time. It is 5 seconds if neither limit is given.</param>
    /// <param name="maxTries">The most random walks. With this limit alone, the seed fixes the result.</param>
    /// <param name="seed">Fixes the random choices.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InvalidInputException">The code has no logical qubit.</exception>
    public CodeDistance FindDistance(
        double? seconds = null, long? maxTries = null, ulong seed = 0, CancellationToken cancellation = default) =>
        new(this, new DistanceOptions(seconds, maxTries, seed), cancellation);

    /// <summary>The parameters, as in <c>[[25,1,5]]</c>.</summary>
    public override string ToString() =>
        $"[[{QubitCount},{LogicalQubitCount}{(Distance is null ? "" : ",")}{Distance}]]";

    /// <summary>A code from checks that are each one Pauli on some qubits, or a product of such.</summary>
    internal static StabilizerCode FromFactors(
        int qubitCount, IEnumerable<IEnumerable<(int Qubit, int Pauli)>> checks, int? distance,
        bool isPublished = true) => new(
        SparseBinaryMatrix.FromColumns(
            2 * qubitCount,
            checks.Select(check => check.SelectMany(factor => Paulis.Columns(factor.Qubit, factor.Pauli, qubitCount)))),
        distance,
        isPublished: isPublished);

    /// <summary>Hx and Hz, or null if some check mixes X and Z.</summary>
    internal (SparseBinaryMatrix X, SparseBinaryMatrix Z)? ToCss()
    {
        var checks = Enumerable.Range(0, CheckCount).Select(check => CheckOperators.Column(check).ToArray());
        var kinds =
            checks.ToLookup(columns => (X: columns.Any(c => c < QubitCount), Z: columns.Any(c => c >= QubitCount)));
        SparseBinaryMatrix Rows(IEnumerable<int[]> rows) =>
            SparseBinaryMatrix.FromColumns(QubitCount, rows.Select(row => row.Select(c => c % QubitCount))).Transpose();
        return kinds.Contains((true, true))
            ? null
            : (Rows(checks.Where(columns => columns.All(c => c < QubitCount))), Rows(kinds[(false, true)]));
    }

    private static StabilizerCode FromCss(
        (SparseBinaryMatrix Matrix, string Name) x, (SparseBinaryMatrix Matrix, string Name) z, int? distance)
    {
        int qubits = x.Matrix.ColumnCount, xCount = x.Matrix.RowCount;
        if (z.Matrix.ColumnCount != qubits)
        {
            throw new InvalidInputException($"{x.Name} has {qubits} columns and {z.Name} has {z.Matrix.ColumnCount}. "
                + "Both need a column for each qubit and a row for each check.");
        }

        var columns = Enumerable.Range(0, qubits).Select(qubit => x.Matrix.Column(qubit).ToArray()).Concat(
            Enumerable.Range(0, qubits)
                .Select(qubit => Array.ConvertAll(z.Matrix.Column(qubit).ToArray(), row => xCount + row)));
        return new StabilizerCode(
            SparseBinaryMatrix.FromColumns(xCount + z.Matrix.RowCount, columns).Transpose(),
            distance,
            (first, second) => $"Row {first + 1} of {x.Name} and row {second - xCount + 1} of {z.Name}");
    }

    private bool[] Syndrome(ReadOnlySpan<int> columns)
    {
        var syndrome = new bool[CheckCount];
        foreach (int column in columns)
        {
            foreach (int check in SyndromeMatrix.Column(column))
                syndrome[check] ^= true;
        }

        return syndrome;
    }

    private string[] Format(SparseBinaryMatrix operators, int start, int count) =>
        [.. Enumerable.Range(start, count).Select(index => Paulis.Format(operators.Column(index), QubitCount))];
}
