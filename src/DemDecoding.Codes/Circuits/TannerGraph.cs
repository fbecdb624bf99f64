namespace DemDecoding.Codes.Circuits;

/// <summary>
/// The gates that measure a CSS code's checks: one between each check's ancilla and each of its qubits. Checks are
/// numbered with the X checks first, and those on no qubit are left out.
/// </summary>
internal sealed class TannerGraph
{
    private readonly int xCheckCount;
    private readonly Dictionary<MemoryBasis, int[][]> logicals;

    /// <exception cref="InvalidInputException">The code has no memory circuit.</exception>
    public TannerGraph(StabilizerCode code)
    {
        if (code.ToCss() is not var (x, z))
        {
            int mixed = code.Checks.Index().First(check => check.Item.Contains('Y')
                || check.Item.Contains('X') && check.Item.Contains('Z')).Index;
            throw new InvalidInputException($"{code} is not a CSS code: its check {mixed + 1} (counting from 1) mixes "
                + "X and Z. A memory circuit is built only for checks that are each all X or all Z.");
        }

        if (code.LogicalQubitCount == 0)
            throw new InvalidInputException($"{code} has no logical qubit, so there is nothing to keep in a memory.");
        int[][] xChecks = Rows(x), checks = [.. xChecks, .. Rows(z)];
        (QubitCount, xCheckCount) = (code.QubitCount, xChecks.Length);
        Gates = [.. checks.SelectMany((qubits, check) => qubits.Select(qubit => (check, qubit)))];
        OfCheck = GatesBy(gate => Gates[gate].Check, checks.Length);
        OfQubit = GatesBy(gate => Gates[gate].Qubit, QubitCount);
        logicals = new() { [MemoryBasis.X] = Supports(code.LogicalX), [MemoryBasis.Z] = Supports(code.LogicalZ) };
        Overlaps = [.. (
            from gates in OfQubit
            from first in gates
            from second in gates
            where BasisOf(Gates[first].Check) == MemoryBasis.X && BasisOf(Gates[second].Check) == MemoryBasis.Z
            group (first, second) by (Gates[first].Check, Gates[second].Check)).Select(Enumerable.ToArray)];
    }

    /// <summary>The data qubits.</summary>
    public int QubitCount { get; }

    public int CheckCount => OfCheck.Length;

    public (int Check, int Qubit)[] Gates { get; }

    /// <summary>The gates of each check.</summary>
    public int[][] OfCheck { get; }

    /// <summary>The gates of each data qubit.</summary>
    public int[][] OfQubit { get; }

    /// <summary>For each X check and Z check that meet, their two gates on each qubit that they share.</summary>
    public (int X, int Z)[][] Overlaps { get; }

    /// <summary>No circuit has fewer layers than a check or a qubit has gates.</summary>
    public int LeastDepth => OfCheck.Concat(OfQubit).Max(gates => gates.Length);

    public MemoryBasis BasisOf(int check) => check < xCheckCount ? MemoryBasis.X : MemoryBasis.Z;

    public IEnumerable<int> ChecksOf(MemoryBasis basis) =>
        Enumerable.Range(0, CheckCount).Where(check => BasisOf(check) == basis);

    /// <summary>The qubits of each logical operator of a basis.</summary>
    public int[][] LogicalsOf(MemoryBasis basis) => logicals[basis];

    private static int[][] Rows(SparseBinaryMatrix matrix)
    {
        var rows = matrix.Transpose();
        return [.. Enumerable.Range(0, rows.ColumnCount).Select(row => rows.Column(row).ToArray())
            .Where(qubits => qubits.Length > 0)];
    }

    private static int[][] Supports(IEnumerable<string> operators) => [.. operators.Select(
        letters => Enumerable.Range(0, letters.Length).Where(qubit => letters[qubit] != 'I').ToArray())];

    private int[][] GatesBy(Func<int, int> owner, int count)
    {
        var gates = Enumerable.Range(0, Gates.Length).ToLookup(owner);
        return [.. Enumerable.Range(0, count).Select(index => gates[index].ToArray())];
    }
}
